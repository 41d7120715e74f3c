#' Intervals for the correlations of a test
#'
#' The interval for each pair's residual correlation, at any level. Its standard error comes from
#' each cell's influence on the correlation, clustered by node, and the interval is symmetric in
#' Fisher's z. `vignette("significance")` measures how often it covers.
#'
#' @param object The result of [coupling_test()] by the residual method, as a table or compact. A
#'   coupling with no test is tested first.
#' @param parm Only these pairs: a matrix or data frame with two columns of layer names or
#'   positions, or a vector of two layers. By default, all that `object` holds.
#' @param level One number between 0 and 1. By default, the test's own.
#' @param ... Must be empty.
#' @return A data frame with the columns `layer1`, `layer2`, `type`, `measure`, `correlation`,
#'   `conf_low` and `conf_high`, and its rows in the order of the test's table.
#' @examples
#' tests <- coupling_test(simulate_trade(nodes = 40, layers = 3, seed = 1))
#' confint(tests, parm = c(1, 2), level = 0.99)
#' @importFrom stats confint
#' @export
confint.coupling_test <- function(object, parm = NULL, level = NULL, ...) {
  check_no_dots(...)
  coupling <- unpack_source(object)$coupling
  if (!is.null(coupling[["test"]]) && !holds_correlations(coupling)) {
    raise_error("no_intervals", c(
      "The {unique(coupling$test$method)} method{?s} give{?s/} no intervals.",
      i = "Use {.code coupling_test(method = \"residual\")}."
    ))
  }
  coupling <- as_correlated(coupling, NULL, NULL)
  if (!is.null(level)) coupling$test$level <- check_level(level)
  if (!is.null(parm)) coupling <- keep_places(coupling, places_of_chosen(coupling, parm))
  kinds <- coupling_kinds(coupling)
  pairs <- pair_layers(coupling)
  check_memory(64 * length(pairs$first) * nrow(kinds), "The table of intervals",
               "Choose pairs with {.arg parm}.")
  coupling <- with_std_errors(coupling, types_of(coupling))
  layers <- coupling$multiplex$layers
  do.call(rbind, unname(Map(function(type, measure) {
    data.frame(layer1 = layers[pairs$first], layer2 = layers[pairs$second], type, measure,
               lapply(rlang::set_names(interval_values), pair_values, coupling = coupling,
                      type = type, measure = measure))
  }, kinds$type, kinds$measure)))
}

#' @rdname confint.coupling_test
#' @export
confint.layer_coupling <- confint.coupling_test

places_of_chosen <- function(coupling, chosen, call = caller_env()) {
  pairs <- select_pairs(coupling$multiplex, chosen, NULL, call)
  places <- places_of_pairs(coupling, pairs$first, pairs$second)
  if (!anyNA(places)) return(places)
  lacking <- vapply(pairs, `[`, 0, match(NA, places))
  raise_error("partial_coupling", c(
    "{.arg object} does not hold the pair {.val {coupling$multiplex$layers[lacking]}}.",
    i = "Test a coupling that has it: see {.arg pairs} in {.fn layer_coupling}."
  ), call = call, lacking = lacking)
}

# A large compact test holds none, so they are worked out for the pairs that are asked about.
with_std_errors <- function(coupling, types, call = caller_env()) {
  for (type in types) {
    if (holds_sums(coupling, type, measures_of(coupling), "std_error")) next
    found <- run_residual_test(coupling, type,
                               list(intervals = TRUE, engine = new_engine(), call = call))
    for (measure in measures_of(coupling)) {
      coupling$sums[[type]][[measure]]$std_error <- found$sums[[measure]]$std_error
    }
  }
  coupling
}

# One end of the interval: `side` is -1 for the lower and 1 for the upper.
# Formula "interval" in vignette("method").
correlation_bound <- function(correlation, std_error, level, side) {
  reach <- stats::qnorm((1 + level) / 2) * std_error / pmax(1 - correlation^2, 1e-6)
  tanh(atanh(correlation) + side * pmin(reach, 1e3))
}
