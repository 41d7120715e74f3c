# Scatter plots with a point for each pair of different layers.

plot_measures <- function(view, value, label) {
  judged <- value %in% judging_statistics
  found <- function(type) {
    1L + (significant_sides(view, type, "multiplexity") != 0) +
      2L * (significant_sides(view, type, "multireciprocity") != 0)
  }
  points <- pair_points(view, c(value, value), label, by_measure = FALSE,
                        group = if (marks_tests(view)) found)
  if (is.null(points)) return(empty_plot(view))
  cut <- if (judged) c(-1, 1) * score_cut(view)
  notes <- c("Grey line: the two measures are equal.", if (judged) describe_cut(view))
  marks <- if (marks_tests(view)) finding_marks(points$table, view$threshold)
  pair_scatter(view, points, list(x = cut, y = cut, diagonal = TRUE), notes, marks) +
    ggplot2::labs(x = value_title(value, "multiplexity"),
                  y = value_title(value, "multireciprocity")) +
    ggplot2::theme(legend.position = "bottom")
}

# Points by which of their two measures are significant.
finding_marks <- function(table, level) {
  findings <- c("neither", "multiplexity", "multireciprocity", "both")
  style <- function(scale, values) {
    scale(name = sprintf("Adjusted p up to %s:", level), values = values, limits = rev(findings))
  }
  list(
    point_marks(max(tabulate(table$panel)),
                ggplot2::aes(colour = findings[.data$group], shape = findings[.data$group])),
    style(ggplot2::scale_colour_manual, group_colours[c(1, 4, 3, 8)]),
    style(ggplot2::scale_shape_manual, c(16, 15, 17, 1)),
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(alpha = 1, size = 2)))
  )
}

plot_significance <- function(view, label) {
  points <- pair_points(view, c(view$statistic, view$value), label, by_measure = TRUE)
  if (is.null(points)) return(empty_plot(view))
  pair_scatter(view, points, list(x = c(-1, 1) * score_cut(view)), describe_cut(view)) +
    ggplot2::labs(x = value_title(view$statistic), y = value_title(view$value, view$measures))
}

plot_classes <- function(view, label) {
  cut <- score_cut(view)
  verdicts <- function(type, measure) {
    verdict_of(off_diagonal_values(view, type, measure, view$statistic), view)
  }
  classify <- function(type) {
    class_number(verdicts(type, "multiplexity"), verdicts(type, "multireciprocity"))
  }
  points <- pair_points(view, rep(view$statistic, 2), label, by_measure = FALSE, group = classify)
  if (is.null(points)) return(empty_plot(view))
  points$table$class <- coded_factor(points$table$group, pair_classes)
  counts <- tapply(points$table$pairs, points$table[c("class", "panel")], sum, default = 0)
  keys <- sprintf("%d %s (%s)", seq_along(pair_classes), pair_classes,
                  apply(counts, 1, function(n) paste(format_count(n), collapse = " | ")))
  name <- sprintf("Class (%s pairs)", paste(view$types, collapse = " | "))
  style <- function(scale, values) {
    scale(name = name, values = values, limits = pair_classes, labels = keys)
  }
  by_class <- ggplot2::aes(colour = .data$class, shape = .data$class)
  # The first three classes tend to be rare, and would be lost among the others.
  rare <- points$table[points$table$group <= 3, ]
  notes <- c(describe_cut(view), describe_half_findings(view$types, verdicts))
  pair_scatter(view, points, list(x = c(-cut, cut), y = c(-cut, cut)), notes, list(
    point_marks(max(tabulate(points$table$panel)), by_class),
    point_marks(nrow(rare), by_class, rare)
  ), columns = 1) +
    style(ggplot2::scale_colour_manual, group_colours[c(3, 4, 2, 8, 1)]) +
    style(ggplot2::scale_shape_manual, c(17, 18, 15, 1, 16)) +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(alpha = 1, size = 2))) +
    ggplot2::labs(x = value_title(view$statistic, "multiplexity"),
                  y = value_title(view$statistic, "multireciprocity"))
}

# Class 4 also holds the pairs for which just one of the measures found something.
describe_half_findings <- function(types, verdicts) {
  counts <- vapply(types, function(type) {
    found <- lapply(coupling_measures, function(measure) verdicts(type, measure) != 2L)
    c(sum(found[[1]] > found[[2]], na.rm = TRUE), sum(found[[1]] < found[[2]], na.rm = TRUE))
  }, double(2))
  if (all(counts == 0)) return(NULL)
  listed <- apply(counts, 1, function(n) paste(format_count(n), collapse = " | "))
  sprintf("Class 4 has %s with only multiplexity significant, and %s with only multireciprocity.",
          listed[1], listed[2])
}

# `values` names what goes on the two axes: both of one measure, with a panel for each measure, or
# else of multiplexity and of multireciprocity. `group(type)` numbers each pair's kind of point.
# Gives NULL if no pair has both.
pair_points <- function(view, values, label, by_measure, group = NULL) {
  panels <- length(view$types) * (if (by_measure) length(view$measures) else 1)
  large <- panels == 1 && !isTRUE(view$composed)
  names <- short_names(view$coupling$multiplex, if (large) 32 else 24)
  squeezed <- values %in% judging_statistics
  table <- stack_kinds(view, function(type, measure) {
    x <- off_diagonal_values(view, type, measure, values[1])
    y <- off_diagonal_values(view, type, if (by_measure) measure else "multireciprocity", values[2])
    along <- list(x = squeeze(x, squeezed[1]), y = squeeze(y, squeezed[2]))
    named <- label$places %||% notable_places(along$x, along$y, label$count)
    groups <- if (!is.null(group)) group(type)
    part <- thin_points(along$x, along$y, groups, keep = named)
    ends <- layers_at(view$coupling, part$place)
    part$layer1 <- view$coupling$multiplex$layers[ends$first]
    part$layer2 <- view$coupling$multiplex$layers[ends$second]
    part$label <- character(nrow(part))
    at <- which(part$place %in% named)
    part$label[at] <- sprintf("%s\n%s", names[ends$first[at]], names[ends$second[at]])
    part$group <- groups[part$place]
    data.frame(x = x[part$place], y = y[part$place], part)
  }, if (by_measure) view$measures else "multiplexity")
  if (nrow(table) == 0) return(NULL)
  wide <- c(needs_squeeze(table$x, values[1]), needs_squeeze(table$y, values[2]))
  list(table = with_panels(table, view, by_measure), large = large,
       squeezed = if (by_measure) wide else rep(any(wide), 2))
}

# `rules` holds where dotted lines cross `x` and `y`, and whether to draw the `diagonal`.
pair_scatter <- function(view, points, rules, notes, marks = NULL, columns = 2) {
  table <- points$table
  drawn <- tapply(table$pairs, table$panel, sum, default = 0)
  axis <- function(scale, squeezed) {
    do.call(scale, c(list(expand = ggplot2::expansion(0.08)), squeeze_arguments(squeezed)))
  }
  ggplot2::ggplot(table, ggplot2::aes(.data$x, .data$y)) + rule_lines(rules$x, rules$y) +
    (if (isTRUE(rules$diagonal)) ggplot2::geom_abline(colour = "grey70", linewidth = 0.4)) +
    (marks %||% point_marks(max(tabulate(table$panel)))) +
    point_labels(table, points$squeezed, rules, points$large) +
    axis(ggplot2::scale_x_continuous, points$squeezed[1]) +
    axis(ggplot2::scale_y_continuous, points$squeezed[2]) +
    ggplot2::facet_wrap("panel", ncol = columns, scales = "free") +
    ggplot2::labs(caption = view_caption(
      view, notes, if (any(table$pairs > 1)) "Points that would coincide are drawn once.",
      describe_missing(view$coupling$overview$pairs[1] - drawn)
    )) +
    theme_multirecip()
}

# `label` is how many pairs to name, or which. Gives their `count` or their `places`.
choose_labels <- function(coupling, label, call) {
  if (is.null(dim(label)) && length(label) != 2) {
    return(list(count = check_count(label, 0, call = call)))
  }
  wanted <- select_pairs(coupling$multiplex, label, NULL, call)
  places <- places_of_pairs(coupling, wanted$first, wanted$second)
  list(places = places[!is.na(places)])
}

# The points furthest towards each corner in turn: high on both axes, low on both, high on one.
notable_places <- function(x, y, n) {
  if (n == 0) return(integer())
  x <- to_unit_range(x)
  y <- to_unit_range(y)
  both <- x + y
  apart <- y - x
  corners <- list(highest_places(both, n), highest_places(-both, n), highest_places(apart, n),
                  highest_places(-apart, n))
  utils::head(unique(as.vector(do.call(rbind, corners))), n)
}
