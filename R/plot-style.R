# The look that all plots share. Every colour here can be told apart by the colour-blind.

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

plot_colours <- c(
  positive = "#0B5394", negative = "#B33C00", mark = "#3B7FB5", rule = "grey35",
  missing = "grey72", text = "grey15"
)

# Okabe and Ito's palette, for up to eight groups.
group_colours <- unname(grDevices::palette.colors(9, "Okabe-Ito"))[c(6, 7, 4, 8, 2, 3, 1, 9)]

theme_multirecip <- function() {
  base_size <- 10
  text <- ggplot2::element_text
  ggplot2::theme_bw(base_size) + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(),
    panel.grid.major = ggplot2::element_line(colour = "grey93", linewidth = 0.3),
    panel.border = ggplot2::element_rect(colour = "grey60", fill = NA, linewidth = 0.4),
    axis.ticks = ggplot2::element_line(colour = "grey60", linewidth = 0.3),
    axis.text = text(colour = "grey25"),
    panel.spacing.x = ggplot2::unit(0.8, "lines"),
    strip.background = ggplot2::element_blank(),
    strip.text = text(size = base_size),
    plot.title = text(size = 1.1 * base_size, face = "bold"),
    plot.title.position = "plot",
    plot.subtitle = text(size = 0.9 * base_size, colour = "grey25"),
    plot.caption = text(size = 0.8 * base_size, colour = "grey25", hjust = 0),
    plot.caption.position = "plot",
    legend.title = text(size = 0.9 * base_size)
  )
}

# For values with a sign: zero is white, and the two arms have the same reach and the same shades.
scale_signed <- function(values, name = ggplot2::waiver(), ...) {
  reach <- max(abs(values), 0, na.rm = TRUE)
  ggplot2::scale_fill_gradientn(
    name = name, limits = c(-1, 1) * if (reach > 0) reach else 1,
    colours = c(plot_colours[["negative"]], "#EE9F5F", "white", "#7DB5DA",
                plot_colours[["positive"]]),
    values = c(0, 0.28, 0.5, 0.72, 1), na.value = plot_colours[["missing"]], ...
  )
}

# For values with no sign.
scale_amount <- function(name, ...) {
  ggplot2::scale_fill_viridis_c(name = name, option = "mako", begin = 0.2, direction = -1,
                                na.value = plot_colours[["missing"]], ...)
}

# For groups. Past eight, no palette is safe, so they get evenly spread hues.
scale_groups <- function(n, name = ggplot2::waiver(), ...) {
  colours <- if (n <= length(group_colours)) group_colours else grDevices::hcl.colors(n, "Dark 3")
  ggplot2::scale_colour_manual(name = name, values = colours, na.value = plot_colours[["missing"]],
                               ...)
}

# Simulated data is labelled as such on every figure.
source_caption <- function(x) if (x$simulated) "Simulated data."

# The same for an application's result, which keeps a sentence on any null model but the paper's.
result_caption <- function(x, ...) wrap_caption(c(..., x[["null"]], source_caption(x)))
