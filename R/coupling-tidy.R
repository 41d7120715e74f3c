#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' Tidy tables of couplings and tests
#'
#' The verbs of broom: `tidy()` gives a row for each estimate, and `glance()` one row for the whole
#' object, with the same columns for any object of a class, so that the rows of many can be stacked.
#'
#' @param x A coupling, or the result of [coupling_test()]. For a fit, see [tidy.null_fit()].
#' @param ... Ignored.
#' @return A plain data frame.
#'
#'   `tidy()` gives the [table of pairs][as.data.frame.layer_coupling] of a coupling or a test.
#'
#'   `glance()` gives `nodes`, `layers`, `links`, `directed`, `unit`, whether all fits `converged`,
#'   and the worst margin's relative `error`. Then:
#'   * the number of `pairs` of different layers; the median rescaled
#'     values `binary_multiplexity`, `binary_multireciprocity`, `weighted_multiplexity` and
#'     `weighted_multireciprocity`; and `significant`, how many adjusted p-values of those pairs are
#'     0.05 or less, over all types and measures. What was not computed is `NA`.
#' @examples
#' trade <- simulate_trade(nodes = 30, layers = 4, seed = 1)
#' pairs <- layer_coupling(trade)
#' head(tidy(pairs))
#' glance(pairs)
#' @name tidy.layer_coupling
NULL

# lintr does not know that these are methods.
# nolint start: object_name_linter.

#' @rdname tidy.layer_coupling
#' @method tidy layer_coupling
#' @export
tidy.layer_coupling <- function(x, ...) as.data.frame(x)

#' @rdname tidy.layer_coupling
#' @method tidy coupling_test
#' @export
tidy.coupling_test <- tidy.layer_coupling

#' @rdname tidy.layer_coupling
#' @method glance layer_coupling
#' @export
glance.layer_coupling <- function(x, ...) {
  coupling <- unpack_source(x)$coupling
  overview <- coupling$overview
  kinds <- paste(rep(model_types, each = 2), coupling_measures, sep = "_")
  medians <- overview$rescaled[match(kinds, paste(overview$type, overview$measure, sep = "_"))]
  data.frame(
    glance_fits(coupling$multiplex, coupling$fits), pairs = overview$pairs[1],
    as.list(rlang::set_names(medians, kinds)), significant = sum(coupling$test$significant %||% NA)
  )
}

#' @rdname tidy.layer_coupling
#' @method glance coupling_test
#' @export
glance.coupling_test <- glance.layer_coupling

# nolint end

glance_fits <- function(x, models) {
  fits <- fits_table(models)
  data.frame(nodes = length(x$nodes), layers = length(x$layers), links = length(x$from),
             directed = x$directed, unit = x$unit, converged = all(fits$converged == fits$layers),
             error = max(fits$error))
}
