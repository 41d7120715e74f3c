#' Plot a fit
#'
#' `"margins"` draws each node's expected degree or strength against the observed one, in every
#' layer. A good fit puts all points on the diagonal. Points of layers whose fit failed are orange
#' crosses. `"covariates"` draws each layer's [coefficients][tidy.null_fit] with 95% intervals.
#'
#' @param x,object A fit from [fit_null()].
#' @param ... One optional string, `which`: `"margins"` or `"covariates"`. The default is the second
#'   if the [null model][null_model()] has terms.
#' @return A ggplot2 object.
#' @examples
#' plot(fit_null(simulate_trade(nodes = 40, layers = 6, seed = 1), "weighted"))
#' @export
plot.null_fit <- function(x, ...) autoplot(x, ...)

#' @rdname plot.null_fit
#' @method autoplot null_fit
#' @export
autoplot.null_fit <- function(object, ...) plot_fit(object, ..., call = current_env())

plot_fit <- function(fit, which = NULL, ..., call) {
  fit <- check_fit(fit, "object", call)
  check_no_dots(..., call = call)
  if (choose_component(fit, which, "margins", call = call) == "covariates") {
    return(plot_coefficients(fit, call))
  }
  plot_margins(fit$multiplex, list(fit[model_fields]), fit$null)
}

plot_margins <- function(x, models, null = NULL) {
  points <- do.call(rbind, lapply(unname(models), margin_points, x = x, null = null))
  points$panel <- factor(points$panel, unique(points$panel))
  failed <- points[!points$converged, ]
  ggplot2::ggplot(points, ggplot2::aes(.data$observed, .data$expected)) +
    ggplot2::geom_abline(colour = "grey70", linewidth = 0.4) +
    point_marks(min(nrow(points), 1000)) +
    ggplot2::geom_point(data = failed, colour = plot_colours[["negative"]], shape = 4) +
    do.call(ggplot2::scale_x_continuous, squeeze_arguments()) +
    do.call(ggplot2::scale_y_continuous, squeeze_arguments()) +
    ggplot2::facet_wrap("panel", ncol = 2, scales = "free") +
    ggplot2::labs(x = "Observed", y = "Expected under the null model", caption = wrap_caption(c(
      "A point for each node in each layer.", vapply(models, describe_fits, "", x = x),
      null_sentence(null), source_caption(x)
    ))) +
    theme_multirecip()
}

margin_points <- function(model, x, null) {
  margins <- stats::residuals(new_null_fit(x, model, null))
  if (!is.null(model$skipped)) margins <- margins[!margins$layer %in% x$layers[model$skipped], ]
  margins$converged <- model$converged[match(margins$layer, x$layers)]
  sides <- c(out = "out-", `in` = "in-", both = "")
  kept <- thin_points(squeeze(margins$observed), squeeze(margins$expected),
                      match(margins$side, names(sides)) + 3L * margins$converged)
  margins <- margins[sort(kept$place), ]
  margins$panel <- capitalise(paste0(sides[margins$side],
                                     if (model$type == "binary") "degree" else "strength"))
  margins
}
