#' @method autoplot unit_sensitivity
#' @export
autoplot.unit_sensitivity <- function(object, ...) {
  pairs <- as.data.frame(object)
  values <- intersect(c("correlation", "rescaled", "z"), names(pairs))
  long <- do.call(rbind, lapply(values, function(value) {
    data.frame(pairs, panel = value, value = pairs[[value]])
  }))
  fade <- max(0.02, min(1, 4 / sqrt(nrow(pairs) / nrow(object$summary))))
  ggplot2::ggplot(long[!is.na(long$value), ], ggplot2::aes(.data$unit, .data$value)) +
    ggplot2::geom_hline(yintercept = 0, colour = plot_colours[["rule"]], linewidth = 0.3) +
    ggplot2::geom_line(ggplot2::aes(group = interaction(.data$layer1, .data$layer2, drop = TRUE)),
                       colour = plot_colours[["mark"]], alpha = fade) +
    ggplot2::facet_grid(panel ~ measure, scales = "free_y", switch = "y") +
    ggplot2::scale_x_log10(breaks = unique(pairs$unit), labels = short_numbers,
                           expand = ggplot2::expansion(0.12)) +
    ggplot2::labs(title = "Weighted coupling in each unit",
                  subtitle = "A line for each pair of layers",
                  x = "Unit", y = NULL, caption = result_caption(object)) +
    theme_multirecip() + ggplot2::theme(strip.placement = "outside")
}

#' @export
plot.unit_sensitivity <- function(x, ...) autoplot(x, ...)
