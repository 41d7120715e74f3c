# Correlations with their intervals: a row for each pair, and a panel for each measure.

plot_intervals <- function(view, places, n) {
  coupling <- view$coupling
  ranking <- leading_values(view, "correlation")
  shown <- places %||% both_ends(ranking, n)
  if (length(shown) == 0) return(empty_plot(view))
  shown <- shown[order(-ranking[shown])]
  table <- interval_table(view, shown)
  ends <- layers_at(coupling, shown)
  names <- short_names(coupling$multiplex, 30)
  left_out <- if (is.null(places)) sum(!is.na(ranking)) - length(shown) else 0
  ggplot2::ggplot(table, ggplot2::aes(.data$correlation, .data$y, colour = .data$type)) +
    rule_lines(x = 0, y = if (left_out > 0) count_highest(n) + 0.5) +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf_low, xmax = .data$conf_high),
                            linewidth = 0.5, na.rm = TRUE) +
    ggplot2::geom_point(shape = ifelse(table$significant, 19, 21), fill = "white", size = 1.5,
                        na.rm = TRUE) +
    scale_groups(2, NULL, guide = if (length(view$types) > 1) "legend" else "none") +
    ggplot2::scale_y_reverse(breaks = seq_along(shown), expand = ggplot2::expansion(0, 0.6),
                             labels = paste(names[ends$first], "&", names[ends$second])) +
    ggplot2::facet_wrap("panel") +
    ggplot2::labs(
      x = paste("Correlation, with its", bounds_title(coupling$test$level)), y = NULL,
      caption = view_caption(
        view, if (!all(table$significant)) sprintf("Hollow: adjusted p above %s.", view$threshold),
        if (left_out > 0) {
          sprintf("The highest and the lowest, with %s left out at the dotted line.",
                  count_of(left_out, "pair"))
        }
      )
    ) +
    theme_multirecip() +
    ggplot2::theme(legend.position = "bottom", plot.margin = ggplot2::margin(5, 10, 5, 5))
}

count_highest <- function(n) ceiling(2 * n / 3)

# The places of `n` values, some of them the highest and the rest the lowest.
both_ends <- function(values, n) {
  high <- highest_places(values, count_highest(n))
  c(high, highest_places(-replace(values, high, NA), n - length(high)))
}

interval_table <- function(view, places) {
  view$coupling <- ready_for_intervals(keep_places(view$coupling, places), view$types)
  table <- stack_kinds(view, function(type, measure) {
    # The types of one pair stand side by side.
    shift <- 0.3 * (match(type, view$types) - (length(view$types) + 1) / 2)
    found <- if (marks_tests(view)) significant_sides(view, type, measure) != 0 else TRUE
    data.frame(intervals_at(view$coupling, type, measure, seq_along(places)),
               y = seq_along(places) + shift, significant = found)
  })
  table$panel <- factor(capitalise(if (length(view$types) > 1) table$measure else
    paste(table$type, table$measure)))
  table
}
