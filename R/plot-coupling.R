#' Plot a coupling or a test
#'
#' Draws one kind of plot, with a panel for each type and measure. `plot()` and `autoplot()` are the
#' same. [coupling_figure()] puts several kinds together, as the paper does.
#'
#' | `kind` | shows | uses |
#' | --- | --- | --- |
#' | `"heatmap"` | the matrix of all pairs | `measure`, `value`, `order` |
#' | `"histogram"` | the values of pairs of different layers | `measure`, `value` |
#' | `"measures"` | multireciprocity against multiplexity | `value`, `label` |
#' | `"significance"` | rescaled values against the statistic | `measure`, `statistic`, `label` |
#' | `"classes"` | the five classes of [classify_pairs()] | `statistic`, `label` |
#' | `"fit"` | observed against expected margins, as for [a fit][plot.null_fit] | |
#'
#' A histogram of multireciprocity has a dashed line at the [monoplex_reciprocity()]. Signed values
#' are blue above zero and orange below it, however slightly. An adjusted p-value is drawn as a
#' p score: its -log10, at most 300, made negative if the overlap is below chance. Heat maps leave
#' it white unless it is significant. Where such scores or z pass 40, their axis
#' is linear near zero and logarithmic beyond.
#'
#' Above 250 layers a cell of the heat map is the mean of a block of neighbouring layers, and above
#' 20,000 pairs points that would coincide are drawn once. The caption says so. Names in other
#' scripts than Latin need a device that has their letters, such as `png()` or `cairo_pdf()`.
#'
#' @param x,object A coupling from [layer_coupling()], or the result of [coupling_test()].
#' @param kind One string, from the table below.
#' @param ... For `plot()`, the arguments of `autoplot()`. For `autoplot()`, must be empty.
#' @param measure `"multiplexity"`, `"multireciprocity"` or both. `NULL` is all that `x` holds.
#' @param value One string: `"rescaled"`, `"observed"`, `"expected"`, `"sd"`, `"z"`,
#'   `"z_calibrated"` or, for a test, `"p_adjusted"`. `NULL` is `statistic` if that is given, and
#'   else `"rescaled"`.
#' @param order The order of the layers: `"given"`; `"cluster"`, by average linkage on the rescaled
#'   values of the first panel; or the names or positions of two or more layers, to show just those.
#' @param label How many of the outermost pairs to name in each panel, as one whole number. Or which
#'   pairs: a matrix or data frame with two columns of layers, or a vector of two layers.
#' @inheritParams classify_pairs
#' @return A ggplot2 object.
#' @examples
#' pairs <- layer_coupling(simulate_trade(nodes = 40, layers = 12, seed = 1))
#' plot(pairs)
#' plot(pairs, "histogram", type = "binary", value = "observed")
#' plot(pairs, "classes", type = "weighted") + ggplot2::ggtitle("The five classes")
#' @export
plot.layer_coupling <- function(x, ...) autoplot(x, ...)

#' @rdname plot.layer_coupling
#' @method autoplot layer_coupling
#' @export
autoplot.layer_coupling <- function(object, kind = "heatmap", ..., type = NULL, measure = NULL,
                                    value = NULL, statistic = NULL, threshold = NULL,
                                    order = "given", label = 4) {
  check_no_dots(...)
  call <- current_env()
  kind <- check_choice(kind,
                       c("heatmap", "histogram", "measures", "significance", "classes", "fit"))
  if (!is.null(statistic)) check_choice(statistic, judging_statistics)
  value <- check_choice(value %||% statistic %||% "rescaled",
                        setdiff(coupling_values, c("p_value", "direction")), arg = "value")
  if (kind %in% c("measures", "classes")) {
    check_both_measures(object, "Plots of this kind")
    measure <- coupling_measures
  }
  # Only the statistic that is drawn is computed.
  if (!kind %in% c("significance", "classes")) {
    statistic <- if (value %in% judging_statistics) value else "z"
  }
  view <- new_view(object, type, measure, statistic, threshold)
  label <- choose_labels(view$coupling, label, call)
  switch(
    kind,
    heatmap = plot_heatmap(view, value, order_layers(view, order, call)),
    histogram = plot_histogram(view, value),
    measures = plot_measures(view, value, label),
    significance = plot_significance(view, label),
    classes = plot_classes(view, label),
    fit = plot_margins(view$coupling$multiplex, view$coupling$fits[view$types])
  )
}

#' @rdname plot.layer_coupling
#' @export
plot.coupling_test <- plot.layer_coupling

#' @rdname plot.layer_coupling
#' @method autoplot coupling_test
#' @export
autoplot.coupling_test <- autoplot.layer_coupling
