#' Multiplexity and multireciprocity as matrices
#'
#' `multiplexity()` tells how far the links of two layers run the same way between the same nodes,
#' and `multireciprocity()` how far they run opposite ways. The diagonal of the second is each
#' layer's ordinary reciprocity. Only what is asked for is computed: observed values need no fit.
#' To get several matrices, call [layer_coupling()] once and pass its result.
#'
#' @param x A multiplex, a fit, a coupling, or the result of [coupling_test()].
#' @param type One string, `"binary"` or `"weighted"`. `NULL` is `"binary"`, unless `x` holds only
#'   a weighted fit.
#' @param value One string: `"observed"`, `"expected"`, `"sd"`, `"rescaled"`, `"relative"`, `"z"` or
#'   `"z_calibrated"`, as defined in [layer_coupling()]; or `"correlation"`, `"conf_low"`,
#'   `"conf_high"` or `"statistic"`, as in [coupling_test()]. For the result of that function, also
#'   `"p_value"`, `"p_adjusted"` or `"direction"`.
#' @param measure One string, `"multiplexity"` or `"multireciprocity"`. `NULL` is the first that
#'   `x` holds.
#' @param ... Must be empty.
#' @inheritParams fit_null
#' @return A symmetric numeric matrix with a row and a column for each layer. Pairs that a coupling
#'   was asked to leave out are `NA`.
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 4, seed = 1)
#' multiplexity(trade)
#' multireciprocity(trade, type = "weighted", value = "rescaled")
#' @export
multiplexity <- function(x, type = NULL, value = "observed", threads = NULL, null = NULL) {
  coupling_matrix(x, "multiplexity", type, value, threads, null = null)
}

#' @rdname multiplexity
#' @export
multireciprocity <- function(x, type = NULL, value = "observed", threads = NULL, null = NULL) {
  coupling_matrix(x, "multireciprocity", type, value, threads, null = null)
}

#' @rdname multiplexity
#' @export
as.matrix.layer_coupling <- function(x, measure = NULL, type = NULL, value = "observed", ...) {
  x <- check_coupling(x)
  check_no_dots(...)
  coupling_matrix(x, check_choice(measure %||% measures_of(x)[1], coupling_measures), type, value)
}

coupling_matrix <- function(x, measure, type, value, threads = NULL, call = caller_env(),
                            null = NULL) {
  value <- check_choice(value, coupling_values, call = call)
  given <- choose_null(unpack_source(x, "x", call), null, call)
  request <- new_request(given, type, measure, value == "z_calibrated", call, several = FALSE)
  coupling <- coupling_with_value(x, given, request, value, threads, call)
  pair_matrix(coupling, pair_values(coupling, request$types, measure, value), call)
}

# A coupling that can give `value`: that of `x` if it can. `given` is `x` under the null to use.
coupling_with_value <- function(x, given, request, value, threads, call) {
  engine <- new_engine(threads, call)
  coupling <- given$coupling
  if (value %in% test_values) return(check_tested(coupling, request$types, request$measures, call))
  needed <- if (value %in% residual_values) "correlation" else
    if (request$calibrate) "bias" else "expected"
  if (holds_sums(coupling, request$types, request$measures, needed)) return(coupling)
  if (needed != "correlation") return(measure_for_value(given, request, value, engine, call))
  suppressMessages(classes = "multirecip_message_left_out", as_correlated(
    x, request$types, request$measures, call, threads, null = given$null %||% null_model()
  ))
}

measure_for_value <- function(given, request, value, engine, call) {
  if (value != "observed") return(measure_coupling(given, request, engine, call))
  check_coupling_memory(given$multiplex, request, engine, call)
  result <- sum_pairs(given$multiplex, list(), request, engine, call)
  new_layer_coupling(given$multiplex, list(), result$pairs, result$sums)
}
