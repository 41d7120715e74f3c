#' @rdname independent_groups
#' @export
plot.independent_groups <- function(x, ...) autoplot(x, ...)

#' @rdname independent_groups
#' @method autoplot independent_groups
#' @export
autoplot.independent_groups <- function(object, ...) {
  check_no_dots(...)
  object <- check_version(object)
  sorted <- order(object$group)
  count <- length(sorted)
  width <- ceiling(count / 200)
  bin <- ceiling(order(sorted) / width)
  binned <- function(cells) rowsum(t(rowsum(cells + 0L, bin, na.rm = TRUE)), bin)
  share <- ratio_of(binned(object$coupled), binned(!is.na(object$coupled)))
  cells <- data.frame(x = as.vector(col(share)), y = as.vector(row(share)),
                      share = as.vector(share))
  ends <- c(0, cumsum(tabulate(object$group))) / width + 0.5
  from <- ends[-length(ends)]
  named <- if (count <= 50) seq_len(count)
  names <- short_names(object$source, 30)[sorted][named]
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y, fill = .data$share)) +
    ggplot2::geom_tile() +
    ggplot2::annotate("rect", xmin = from, xmax = ends[-1], ymin = from, ymax = ends[-1], fill = NA,
                      colour = plot_colours[["negative"]]) +
    ggplot2::scale_fill_gradient(low = "white", high = plot_colours[["mark"]], limits = 0:1,
                                 na.value = plot_colours[["missing"]], guide = "none") +
    ggplot2::scale_x_continuous(breaks = named, labels = names, expand = c(0, 0)) +
    ggplot2::scale_y_reverse(breaks = named, labels = names, expand = c(0, 0)) +
    ggplot2::coord_fixed(clip = "off") +
    ggplot2::labs(x = NULL, y = NULL, title = describe_groups(object),
                  subtitle = "Blue pairs are coupled, and grey ones have no p-value.",
                  caption = result_caption(object$source)) +
    theme_multirecip() +
    ggplot2::theme(axis.text.x = ggplot2::element_text(angle = 45, hjust = 1))
}
