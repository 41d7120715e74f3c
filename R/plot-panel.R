#' Plot coupling over time
#'
#' Draws a line for each pair of layers, in a panel for each type and measure. Correlations have
#' their intervals as bands. A gap in the times breaks the lines. The pairs that are not named are
#' thin grey lines, 300 at most.
#'
#' For the panel itself, the lines are the number of links in each layer.
#'
#' @param x,object The result of [layer_coupling()] or [coupling_test()] for a
#'   [multiplex_panel()], with or without a `lag`. Or the panel itself.
#' @param pairs How many pairs to name, as one whole number: those with the largest mean value, of
#'   either sign. Or which pairs, and no others: a matrix or data frame with two columns of layers,
#'   or a vector of two layers. With a `lag`, both orders of these are drawn.
#' @param ... For `plot()`, the arguments of `autoplot()`. For `autoplot()`, must be empty.
#' @param value One string: a numeric column of the table. `NULL` is `"correlation"` if `x` holds
#'   it, and else `"rescaled"`.
#' @param type,measure Strings: which of those in `x` to show. `NULL` is all.
#' @return A ggplot2 object.
#' @examples
#' years <- multiplex_panel(lapply(c(`2020` = 1, `2021` = 2, `2022` = 3), function(seed) {
#'   simulate_trade(nodes = 30, layers = 3, seed = seed, skew = 1)
#' }))
#' plot(coupling_test(years, "binary"))
#' @export
plot.panel_coupling <- function(x, ...) autoplot(x, ...)

#' @export
plot.panel_test <- plot.panel_coupling

#' @export
plot.lag_test <- plot.panel_coupling

#' @export
plot.multiplex_panel <- plot.panel_coupling

#' @rdname plot.panel_coupling
#' @method autoplot panel_coupling
#' @export
autoplot.panel_coupling <- function(object, pairs = 6, ..., value = NULL, type = NULL,
                                    measure = NULL) {
  check_no_dots(...)
  call <- current_env()
  about <- about_series(object, call)
  table <- in_panels(as.data.frame(object), type, measure)
  held <- setdiff(names(Filter(is.numeric, table)), c("time", "time_next"))
  value <- check_choice(value %||% intersect(c("correlation", "rescaled"), held)[1], held,
                        arg = "value")
  table$value <- table[[value]]
  table$series <- pair_names(about$names, table$layer1, table$layer2, 45,
                             if (is.null(about$lag)) " & " else ", then ")
  table <- choose_series(table, about$names, pairs, call)
  banded <- value == "correlation"
  plot_series(table, about$times, banded) + rule_lines(y = 0) +
    ggplot2::facet_wrap("panel", ncol = length(unique(table$measure))) +
    ggplot2::labs(y = if (is.null(about$lag)) value_title(value) else paste("Lagged", value),
                  caption = wrap_caption(c(
                    if (banded) sprintf("Bands are %s intervals.", format_share(about$level)),
                    if (!all(table$named)) "Grey lines are other pairs.", about$caption,
                    source_caption(about$names)
                  )))
}

#' @method autoplot panel_test
#' @export
autoplot.panel_test <- autoplot.panel_coupling

#' @method autoplot lag_test
#' @export
autoplot.lag_test <- autoplot.panel_coupling

#' @method autoplot multiplex_panel
#' @export
autoplot.multiplex_panel <- function(object, ...) {
  check_no_dots(...)
  years <- panel_years(object)
  names <- short_names(years[[1]], 45)
  table <- stack_times(lapply(years, function(x) {
    data.frame(series = names, value = diff(links_once(x)$offsets), panel = 1)
  }))
  plot_series(name_largest(table, 6), names(years), FALSE) + ggplot2::expand_limits(y = 0) +
    ggplot2::labs(y = "Links", caption = wrap_caption(c(
      if (length(names) > 6) "Grey lines are other layers.", source_caption(years[[1]])
    )))
}

about_series <- function(x, call) {
  if (inherits(x, "lag_test")) {
    about <- about_table(x, call)
    about$caption <- c(sprintf("The first layer at each time, and the second %s later.",
                               count_of(about$lag, "step")),
                       null_remark(about), describe_notes_of(x))
    return(about)
  }
  parts <- panel_parts(x, call)
  list(names = layer_names_of(parts[[1]]$multiplex), times = names(parts),
       level = parts[[1]]$test$level,
       caption = c(null_sentence(parts[[1]]$null), describe_untested(parts)))
}

# The rows to draw, with a flag for those that are `named`.
choose_series <- function(table, x, pairs, call) {
  if (is.numeric(pairs) && length(pairs) == 1) {
    between <- table$layer1 != table$layer2
    return(name_largest(table[between | !any(between), ], check_count(pairs, call = call)))
  }
  place <- function(one, other) triangle_place(pmin(one, other), pmax(one, other))
  ends <- pair_ends(x, pairs, call)
  wanted <- place(ends[[1]], ends[[2]])
  places <- place(match(table$layer1, x$layers), match(table$layer2, x$layers))
  lacking <- match(FALSE, wanted %in% places)
  if (!is.na(lacking)) {
    raise_error("index", "{.arg x} does not hold the pair of {.val {x$layers[ends[[1]][lacking]]}}
                          and {.val {x$layers[ends[[2]][lacking]]}}.", call = call)
  }
  name_largest(table[places %in% wanted, ], Inf)
}

name_largest <- function(table, n) {
  sizes <- abs(vapply(split(table$value, table$series), mean, 0, na.rm = TRUE))
  ranked <- names(sizes)[order(-sizes)]
  named <- utils::head(ranked, n)
  # Evenly spread over the ranks, the grey lines keep the range of all.
  grey <- ranked[unique(round(seq(1, length(ranked), length.out = 300)))]
  table <- table[table$series %in% c(named, grey), ]
  table$named <- table$series %in% named
  table$series <- factor(table$series, union(named, grey))
  table
}

# `table` has `time`, `value`, `series`, `named` and `panel`. `names` are those of all the times.
plot_series <- function(table, names, banded) {
  times <- time_values(names)
  at <- match(table$time, times)
  steps <- time_steps(names)
  # As a number, 202101 is far from 202012.
  by_steps <- is.character(times) || (is.numeric(times) && any(times != time_places(names)))
  table$x <- if (by_steps) steps[at] else table$time
  table$line <- number_lines(table, steps[at])
  table$alone <- !table$line %in% table$line[duplicated(table$line)]
  named <- table[table$named, ]
  count <- length(unique(named$series))
  colour <- ggplot2::aes(colour = .data$series)
  ggplot2::ggplot(named, ggplot2::aes(.data$x, .data$value, group = .data$line)) +
    ggplot2::geom_line(data = table[!table$named & !table$alone, ], colour = "grey80",
                       linewidth = 0.2, na.rm = TRUE) +
    list(if (banded) series_bands(named)) +
    ggplot2::geom_line(colour, named[!named$alone, ], linewidth = 0.6, na.rm = TRUE) +
    ggplot2::geom_point(colour, size = if (length(times) > 15) 0.5 else 1.1, na.rm = TRUE) +
    scale_groups(count, NULL, aesthetics = c("colour", "fill"),
                 limits = levels(droplevels(named$series))) +
    (if (by_steps) scale_steps(steps, names) else scale_times(times)) + ggplot2::labs(x = NULL) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 2), fill = "none") +
    theme_multirecip() +
    ggplot2::theme(legend.position = "bottom", legend.key.height = ggplot2::unit(
      if (any(grepl("\n", named$series, fixed = TRUE))) 1.5 else 0.8, "lines"
    ))
}

# A line ends at a gap, and a missing value stands alone.
number_lines <- function(table, steps) {
  rows <- order(table$panel, table$series, steps)
  changes <- function(values) diff(as.integer(values[rows])) != 0
  missing <- is.na(table$value[rows])
  ends <- changes(table$panel) | changes(table$series) | diff(steps[rows]) >= 2 | missing[-1] |
    missing[-length(rows)]
  cumsum(c(1, ends))[order(rows)]
}

series_bands <- function(table) {
  list(
    ggplot2::geom_ribbon(ggplot2::aes(ymin = .data$conf_low, ymax = .data$conf_high,
                                      fill = .data$series),
                         table[!table$alone, ], alpha = 0.15, na.rm = TRUE),
    ggplot2::geom_linerange(ggplot2::aes(ymin = .data$conf_low, ymax = .data$conf_high,
                                         colour = .data$series),
                            table[table$alone, ], alpha = 0.5, na.rm = TRUE, show.legend = FALSE)
  )
}

scale_times <- function(times) {
  if (!is.numeric(times)) return(NULL)
  breaks <- if (length(times) <= 5) times else if (is.integer(times)) whole_breaks else pretty
  ggplot2::scale_x_continuous(breaks = breaks, labels = as_names)
}

scale_steps <- function(steps, names) {
  shown <- seq(1, length(steps), by = ceiling(length(steps) / 5))
  ggplot2::scale_x_continuous(breaks = steps[shown], labels = names[shown],
                              guide = ggplot2::guide_axis(check.overlap = TRUE))
}

# The rows of these types and measures, with a factor `panel`.
in_panels <- function(table, type, measure, call = caller_env()) {
  among <- function(chosen, column) {
    held <- unique(table[[column]])
    intersect(held, check_choice(chosen %||% held, held, TRUE, column, call))
  }
  view <- list(types = among(type, "type"), measures = among(measure, "measure"))
  with_panels(table[table$type %in% view$types & table$measure %in% view$measures, ], view)
}
