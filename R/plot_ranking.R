#' @rdname fitness_complexity
#' @export
plot.fitness_complexity <- function(x, ...) autoplot(x, ...)

#' @rdname fitness_complexity
#' @method autoplot fitness_complexity
#' @export
autoplot.fitness_complexity <- function(object, n = 20, ...) {
  check_no_dots(...)
  check_count(n)
  top <- do.call(rbind, highest_ranked(object, n))
  top <- top[!is.na(top$value), ]
  top$row <- factor(seq_len(nrow(top)), rev(seq_len(nrow(top))))
  titles <- ranking_titles[[object$method]]
  top$title <- factor(titles[top$side], titles)
  ggplot2::ggplot(top, ggplot2::aes(.data$value, .data$row)) +
    ggplot2::geom_col(fill = plot_colours[["mark"]], width = 0.7) +
    ggplot2::scale_y_discrete(labels = rlang::set_names(top$shown, top$row)) +
    ggplot2::facet_wrap("title", scales = "free") +
    ggplot2::labs(x = NULL, y = NULL, title = paste0(describe_ranking(object), ": the highest"),
                  subtitle = describe_convergence(object), caption = source_caption(object)) +
    theme_multirecip()
}
