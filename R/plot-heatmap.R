# Past this many layers, neighbours share a cell, so that ggplot2 never sees millions of rows.
most_cells_a_side <- 250

plot_heatmap <- function(view, value, layers,
                         small = length(view$types) * length(view$measures) > 1) {
  grid <- heatmap_grid(view$coupling, layers)
  by_p <- value == "p_adjusted"
  cells <- with_panels(stack_kinds(view, function(type, measure) {
    # A layer's multiplexity with itself is 1 by definition, and would take up the whole scale.
    values_of <- if (measure == "multiplexity") off_diagonal_values else view_values
    values <- values_of(view, type, measure, value)
    if (by_p) values[which(verdict_of(values, view) == 2L)] <- 0
    average_cells(values, grid)
  }), view)
  # Every so many layers get their name on an axis.
  step <- ceiling(lengths(grid[c("columns", "rows")]) / if (small) 20 else 40)
  ggplot2::ggplot(cells, ggplot2::aes(.data$column, .data$row, fill = .data$value)) +
    heatmap_marks(cells, grid, value) +
    heatmap_fill(cells$value, value) +
    ggplot2::facet_wrap("panel", ncol = 2) +
    theme_multirecip() +
    heatmap_axes(view$coupling$multiplex, grid, step, small) +
    ggplot2::labs(x = NULL, y = NULL, caption = view_caption(
      view,
      if (by_p) c(p_score_caption, sprintf("White: p above %s.", view$threshold)),
      if (grid$block > 1) sprintf("Each cell is the mean of a block of %d layers a side.",
                                  grid$block),
      if (step[1] > 1) sprintf("One layer in %d is named.", step[1]),
      if (anyNA(cells$value)) "Grey: no value, or a layer's multiplexity with itself."
    ))
}

# The positions of the layers to show, in order. Those in no pair are left out.
order_layers <- function(view, order, call) {
  x <- view$coupling$multiplex
  pairs <- view$coupling$pairs
  layers <- if (is.null(pairs)) seq_along(x$layers) else sort(unique(c(pairs$first, pairs$second)))
  if (length(order) > 1) {
    return(check_once(layer_index(x, order, "order", call), x$layers, "layer", call))
  }
  order <- check_choice(order, c("given", "cluster"), call = call)
  if (order == "given" || length(layers) < 3) layers else cluster_layers(view, layers, call)
}

# Average linkage on the first panel's rescaled values, with chance for a pair that has none.
cluster_layers <- function(view, layers, call) {
  n <- length(layers)
  check_memory(16 * n^2, "Clustering the layers", "Use {.code order = \"given\"}.", call)
  values <- pair_values(view$coupling, view$types[1], view$measures[1], "rescaled")
  if (!is.null(view$coupling$pairs)) {
    ends <- lapply(view$coupling$pairs, match, layers)
    values <- replace(double(triangle_place(n, n)), triangle_place(ends$first, ends$second), values)
  }
  values[is.na(values)] <- 0
  # The upper triangle, read backwards, is the `dist` of the layers in reverse.
  distances <- structure(1 - rev(values[-triangle_place(seq_len(n), seq_len(n))]), Size = n)
  rev(rev(layers)[stats::hclust(distances, "average")$order])
}

# Which layers are the `rows` and `columns`, and for each pair the `cell` that it falls in.
heatmap_grid <- function(coupling, layers) {
  pairs <- pair_layers(coupling)
  block <- ceiling(length(layers) / most_cells_a_side)
  rows <- intersect(layers, hub_layers(coupling))
  square <- length(rows) == 0
  if (square) rows <- layers
  row_block <- if (square) block else ceiling(length(rows) / most_cells_a_side)
  bin <- function(shown, block) {
    as.integer(ceiling(match(seq_along(coupling$multiplex$layers), shown) / block))
  }
  row <- bin(rows, row_block)
  size <- c(max(row, na.rm = TRUE), ceiling(length(layers) / block))
  shift <- size[1] * (bin(layers, block) - 1L)
  list(rows = rows, columns = layers, block = block, row_block = row_block, size = size,
       square = square, same = diagonal_places(coupling),
       cell = row[pairs$first] + shift[pairs$second],
       mirror = if (!square) row[pairs$second] + shift[pairs$first])
}

# If a few layers were measured against all, and nothing else was, they are the only rows needed.
hub_layers <- function(coupling) {
  pairs <- coupling$pairs
  if (is.null(pairs)) return(NULL)
  n <- length(coupling$multiplex$layers)
  distinct <- pairs$first != pairs$second
  hub <- tabulate(c(pairs$first[distinct], pairs$second[distinct]), n) == n - 1
  if (!all(hub) && all(hub[pairs$first] | hub[pairs$second])) which(hub)
}

# The mean of the entries of the symmetric matrix in each cell of the grid.
average_cells <- function(values, grid) {
  total <- function(values, cell) {
    if (anyNA(cell)) {
      values <- values[!is.na(cell)]
      cell <- cell[!is.na(cell)]
    }
    sums <- rowsum(values, cell, reorder = FALSE, na.rm = TRUE)
    count <- function(cell) tabulate(cell, prod(grid$size))
    cbind(replace(double(prod(grid$size)), as.integer(rownames(sums)), sums),
          count(cell) - count(cell[is.na(values)]))
  }
  totals <- total(values, grid$cell)
  transposed <- t(matrix(seq_len(nrow(totals)), grid$size[1]))
  mirrored <- if (grid$square) totals[transposed, , drop = FALSE] else total(values, grid$mirror)
  totals <- totals + mirrored - total(values[grid$same], grid$cell[grid$same])
  data.frame(row = rep(seq_len(grid$size[1]), grid$size[2]),
             column = rep(seq_len(grid$size[2]), each = grid$size[1]),
             value = ifelse(totals[, 2] > 0, totals[, 1] / totals[, 2], NA_real_))
}

is_signed <- function(value) value %in% c("rescaled", judging_statistics)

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
  codes <- short_names(list(layers = x$layers), 16)
  names <- short_names(x, 24)
  # Long names would crowd out a small panel, so its columns go by number.
  if (small && grid$square && max(nchar(codes[grid$columns], "width")) > 8) {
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
