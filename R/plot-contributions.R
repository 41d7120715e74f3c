#' @rdname pair_contributions-methods
#' @export
plot.pair_contributions <- function(x, ...) autoplot(x, ...)

#' @rdname pair_contributions-methods
#' @method autoplot pair_contributions
#' @export
autoplot.pair_contributions <- function(object, n = 15, value = c("correlation", "excess"), ...) {
  check_no_dots(...)
  about <- about_table(object)
  check_count(n)
  value <- check_choice(value, c("correlation", "excess"), several = TRUE)
  rows <- largest_of_each(object[value], n)
  names <- short_names(list(layers = contributor_names(object)[rows]), 36)
  titles <- sprintf("%s (in all %.3f)", c(correlation = "Correlation",
                                          excess = "Observed less expected")[value],
                    colSums(object[value]))
  bars <- data.frame(name = factor(names, rev(names)), part = unlist(object[rows, value]),
                     panel = factor(rep(titles, each = length(rows)), titles), row.names = NULL)
  bars$part[is.na(bars$part)] <- 0
  bars$sign <- ifelse(bars$part < 0, "negative", "positive")
  shown <- if (length(rows) < nrow(object)) {
    sprintf("Of %s, the %d with the largest parts.", count_of(nrow(object), about$by), length(rows))
  }
  ggplot2::ggplot(bars, ggplot2::aes(.data$part, .data$name, fill = .data$sign)) +
    ggplot2::geom_col(width = 0.7) + rule_lines(x = 0) +
    ggplot2::facet_wrap("panel", scales = "free_x") +
    ggplot2::scale_x_continuous(n.breaks = 4, labels = function(x) {
      format(x, scientific = FALSE, drop0trailing = TRUE, trim = TRUE)
    }) +
    ggplot2::scale_fill_manual(values = plot_colours, guide = "none") +
    ggplot2::labs(x = paste("Contribution of the", about$by), y = NULL,
                  title = paste(strwrap(capitalise(describe_pair(about, 40)), 65), collapse = "\n"),
                  caption = wrap_caption(c(shown, about$remarks, source_caption(about$names)))) +
    theme_multirecip()
}

# The `n` rows that rank highest, by size, in any of the `columns`; in the order of the first.
largest_of_each <- function(columns, n) {
  ranks <- lapply(columns, function(values) rank(-abs(values), ties.method = "first"))
  rows <- utils::head(order(do.call(pmin, unname(ranks))), n)
  rows[order(-columns[[1]][rows])]
}
