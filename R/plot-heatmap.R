plot_heatmap <- function(view, value, layers,
                         small = length(view$types) * length(view$measures) > 1) {
  grid <- heatmap_grid(view$coupling, layers)
  # Marks need room. In a finer grid, what is not significant is left white.
  dotted <- marks_tests(view) & length(layers) <= if (small) 40 else 60
  whitened <- value == "p_adjusted" | (marks_tests(view) & !dotted & is_signed(value))
  cells <- heatmap_cells(view, value, grid, dotted, whitened)
  # Every so many layers get their name on an axis.
  step <- ceiling(lengths(grid[c("columns", "rows")]) / if (small) 20 else 40)
  ggplot2::ggplot(cells, ggplot2::aes(.data$column, .data$row, fill = .data$value)) +
    heatmap_marks(cells, grid, value) + (if (dotted) significance_marks(cells, grid, small)) +
    heatmap_fill(cells$value, value) +
    ggplot2::facet_wrap("panel", ncol = 2) +
    theme_multirecip() +
    heatmap_axes(view$coupling$multiplex, grid, step, small) +
    ggplot2::labs(x = NULL, y = NULL, caption = view_caption(
      view,
      if (value == "p_adjusted") p_score_caption,
      if (whitened) sprintf("White: adjusted p above %s.", view$threshold),
      if (dotted) describe_significance_marks(cells$side, view$threshold),
      if (grid$block > 1) sprintf("Each cell is the mean of a block of %d layers a side.",
                                  grid$block),
      if (step[1] > 1) sprintf("One layer in %d is named.", step[1]),
      if (anyNA(cells$value)) "Grey: no value, or 1 by definition."
    ))
}

heatmap_cells <- function(view, value, grid, dotted, whitened) {
  with_panels(stack_kinds(view, function(type, measure) {
    values <- view_values(view, type, measure, value)
    values[places_by_definition(view$coupling, measure)] <- NA
    if (whitened) values[!is.na(values) & significant_sides(view, type, measure) == 0] <- 0
    cells <- average_cells(values, grid)
    if (dotted) cells$side <- average_cells(significant_sides(view, type, measure), grid)$value
    cells
  }), view)
}

# A layer's multiplexity with itself is 1 by definition, and so is an undirected one's reciprocity.
# They would take up the whole scale.
places_by_definition <- function(coupling, measure) {
  same <- diagonal_places(coupling)
  if (measure == "multiplexity") return(same)
  same[mirrored_layers(coupling$multiplex)[layers_at(coupling, same)$first]]
}

is_signed <- function(value) value %in% c(effect_values, judging_statistics)

# Tiles stay sharp in every viewer, but only a raster is light enough for many cells.
heatmap_marks <- function(cells, grid, value) {
  if (min(grid$size) > 1 && max(grid$size) > 40) return(ggplot2::geom_raster())
  tiles <- ggplot2::geom_tile(width = 1, height = 1)
  if (max(grid$size) > 6) return(tiles)
  cells <- cells[!is.na(cells$value), ]
  depth <- abs(squeeze(cells$value, needs_squeeze(cells$value, value)))
  ends <- if (is_signed(value)) c(0, max(depth, 0)) else amount_limits(depth)
  dark <- depth > ends[1] + (if (is_signed(value)) 0.72 else 0.5) * diff(ends)
  cells$text <- format_decimals(cells$value, if (value %in% judging_statistics) 1 else 2)
  list(tiles, lapply(unique(dark), function(on_dark) {
    ggplot2::geom_text(ggplot2::aes(label = .data$text), cells[dark == on_dark, ], size = 2.6,
                       colour = if (on_dark) "white" else "black")
  }))
}

# A dot in each cell that is significantly above chance, and a triangle in each below. They make way
# for the numbers of a small grid.
significance_marks <- function(cells, grid, small) {
  side <- max(grid$size)
  marked <- cells[which(cells$side != 0 & !is.na(cells$value)), ]
  ggplot2::geom_point(
    data = marked, shape = ifelse(marked$side > 0, 21, 25), stroke = 0.25,
    fill = ifelse(marked$side > 0, plot_colours[["text"]], "white"),
    colour = ifelse(marked$side > 0, "white", plot_colours[["text"]]),
    size = min(1.3, (if (small) 22 else 40) / side),
    position = ggplot2::position_nudge(y = if (side <= 6) -0.3 else 0)
  )
}

describe_significance_marks <- function(sides, level) {
  paste0("Dot: above chance", if (any(sides < 0, na.rm = TRUE)) "; triangle: below chance",
         sprintf(" (adjusted p up to %s).", level))
}

amount_limits <- function(values) {
  ends <- if (!all(is.na(values))) range(values, na.rm = TRUE)
  if (isTRUE(ends[1] < ends[2])) ends else c(0, max(1, ends))
}

heatmap_fill <- function(values, value) {
  name <- paste(strwrap(value_title(value), 14), collapse = "\n")
  if (!is_signed(value)) {
    return(scale_amount(name, limits = amount_limits(values)))
  }
  do.call(scale_signed, c(list(values, name), squeeze_arguments(needs_squeeze(values, value), 5)))
}

heatmap_axes <- function(x, grid, step, small) {
  axis <- function(scale, layers, block, step, names) {
    shown <- seq.int(1, length(layers), by = step)
    scale(breaks = (shown - 0.5) / block + 0.5, labels = names[layers[shown]], expand = c(0, 0),
          guide = ggplot2::guide_axis(check.overlap = TRUE))
  }
  codes <- short_names(list(layers = x$layers), if (small) 16 else 30)
  names <- short_names(x, if (small) 24 else 36)
  # Long names would crowd out a small panel, so its columns go by number.
  if (small && grid$square && max(nchar(codes[grid$columns], "width")) > 12) {
    codes <- as.character(match(seq_along(codes), grid$columns))
    names <- sprintf("%s (%s)", names, codes)
  }
  upright <- length(grid$columns) * (max(nchar(codes[grid$columns], "width")) + 1) <=
    if (length(grid$columns) > 12) 42 else 30
  text <- function(...) ggplot2::element_text(size = if (length(grid$columns) > 12) 6.5 else 8, ...)
  list(
    axis(ggplot2::scale_x_continuous, grid$columns, grid$block, step[1], codes),
    axis(ggplot2::scale_y_reverse, grid$rows, grid$row_block, step[2], names),
    ggplot2::theme(
      aspect.ratio = max(length(grid$rows) / length(grid$columns),
                         min(1, 0.08 * length(grid$rows))),
      axis.text.x = if (upright) text() else text(angle = 90, hjust = 1, vjust = 0.5),
      axis.text.y = text(), panel.grid.major = ggplot2::element_blank(),
      legend.key.width = ggplot2::unit(0.8, "lines")
    )
  )
}
