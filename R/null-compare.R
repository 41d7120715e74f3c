#' How much coupling do the covariates explain?
#'
#' Gives each pair's coupling under two null models, side by side. In the plot, a point on the
#' diagonal is a pair that the controls do not touch, and one at zero is a pair that they explain.
#'
#' @param x A multiplex, a fit, a coupling or a test; for the methods, the comparison.
#' @param null A [null_model()]. `NULL` is the one that `x` holds.
#' @param baseline The null model to set it against. `NULL` knows only node sizes, and has the same
#'   `means` as `null`, so that the controls are the only difference.
#' @param value One string: `"correlation"` (see [coupling_test()]), or `"rescaled"`, `"relative"`
#'   or `"z"` (see [layer_coupling()]).
#' @inheritParams layer_coupling
#' @param type,measure As in [layer_coupling()]. `NULL` is all that apply, or that `x` holds.
#' @param object A comparison.
#' @param label One whole number: how many pairs to name in each panel.
#' @param row.names,optional Ignored.
#' @return An object of class `null_comparison`, which prints the medians over pairs and plots.
#'   `as.data.frame()` gives a row for each pair of different layers, type and measure, with the
#'   value under the `baseline` and the `controlled` value under `null`.
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 5, seed = 1)
#' node_attributes(trade) <- data.frame(node = trade$nodes, region = rep(1:4, 10))
#' comparison <- compare_nulls(trade, null_model(~ same(region)), type = "binary")
#' comparison
#' plot(comparison)
#' @export
compare_nulls <- function(x, null = NULL, baseline = NULL, type = NULL, measure = NULL,
                          value = c("correlation", "rescaled", "relative", "z"), threads = NULL) {
  call <- current_env()
  value <- check_choice(value, c("correlation", "rescaled", "relative", "z"))
  source <- unpack_source(x)
  if (value == "correlation") check_not_net(source, call)
  controlled <- choose_null(source, null)
  # Correlations rest on ranks, which know no means.
  baseline <- baseline %||% null_model(means = if (value != "correlation") controlled$design$means)
  baseline <- check_null(baseline)
  sides <- list(baseline = choose_null(source, baseline), controlled = controlled)
  if (identical(sides$baseline$design, controlled$design)) {
    raise_error("argument", c(
      "The two null models are the same, so there is nothing to compare.",
      i = "Give {.arg null} a {.fn null_model} with terms or allowed cells."
    ))
  }
  request <- new_request(source, type, measure, FALSE, call)
  couplings <- lapply(sides, coupling_with_value, x = x, request = request, value = value,
                      threads = threads, call = call)
  structure(list(
    format_version = current_format_version, table = stack_values(couplings, request, value),
    value = value, nulls = vapply(sides, function(side) describe_null(side$null), ""),
    layers = source$multiplex$layers, labels = source$multiplex$labels,
    simulated = source$multiplex$simulated
  ), class = "null_comparison")
}

stack_values <- function(couplings, request, value) {
  pairs <- pair_layers(couplings[[1]])
  apart <- pairs$first != pairs$second
  layers <- couplings[[1]]$multiplex$layers
  stack_kinds(request, function(type, measure) {
    values <- lapply(couplings, function(side) pair_values(side, type, measure, value)[apart])
    data.frame(layer1 = layers[pairs$first[apart]], layer2 = layers[pairs$second[apart]], values)
  })[c("layer1", "layer2", "type", "measure", names(couplings))]
}

check_comparison <- function(x, call = caller_env()) {
  x <- check_version(x, call)
  if (!is.data.frame(x$table) || length(x$nulls) != 2) refuse_damaged("x", call)
  x
}

comparison_kinds <- function(table) {
  kinds <- paste(table$type, table$measure)
  factor(kinds, unique(kinds))
}

#' @rdname compare_nulls
#' @export
print.null_comparison <- function(x, ...) {
  x <- check_comparison(x)
  noun <- paste0(x$value, if (x$value %in% c("rescaled", "relative")) " value")
  cat_wrapped(c(sprintf("Each pair's %s under two null models%s.", noun, simulated_mark(x)),
                sprintf("%s: %s.", capitalise(names(x$nulls)), x$nulls)))
  kinds <- comparison_kinds(x$table)
  if (length(kinds) == 0) return(invisible(x))
  medians <- lapply(x$table[names(x$nulls)], tapply, kinds, stats::median, na.rm = TRUE)
  fell <- tapply(abs(x$table$controlled) < abs(x$table$baseline), kinds, mean, na.rm = TRUE)
  cat_columns(c(list(Medians = levels(kinds)), lapply(medians, format_decimals),
                list(`pairs nearer 0` = sprintf("%.0f%%", 100 * fell))), left = 1)
  invisible(x)
}

#' @rdname compare_nulls
#' @export
as.data.frame.null_comparison <- function(x, row.names = NULL, # nolint: object_name_linter.
                                          optional = FALSE, ...) {
  check_comparison(x)$table
}

#' @rdname compare_nulls
#' @method tidy null_comparison
#' @export
tidy.null_comparison <- function(x, ...) as.data.frame(x) # nolint: object_name_linter.
