# Names beside some points of a scatter plot. Each goes to the nearest spot that is clear of the
# cloud, of the other names and of the panel's edge.
# Not ggrepel: it is only suggested, ignores the dotted lines, and gives up in a cloud this large.
# Sizes are shares of the data's range, for the smallest panel that we draw, of about 2.3 inches.

label_letter_width <- 0.023
label_line_height <- 0.056

# `table` has `x`, `y`, `panel`, and a `label` that is empty for most points. `squeezed` says which
# of the two axes are. `rules` are the lines on the plot, as for `pair_scatter()`. A `large`
# panel has the whole figure to itself.
point_labels <- function(table, squeezed, rules = list(), large = FALSE) {
  if (all(table$label == "")) return(NULL)
  named <- do.call(rbind, lapply(split(table, table$panel, drop = TRUE), place_labels, squeezed,
                                 rules, scale = if (large) 0.6 else 1))
  colour <- plot_colours[["text"]]
  list(
    # Names were placed for this range, which an axis with one value would not have.
    ggplot2::geom_blank(ggplot2::aes(.data$x_least, .data$y_least), named),
    ggplot2::geom_blank(ggplot2::aes(.data$x_most, .data$y_most), named),
    ggplot2::geom_segment(ggplot2::aes(xend = .data$label_x, yend = .data$label_y), named,
                          linewidth = 0.2, colour = plot_colours[["rule"]]),
    ggplot2::geom_point(data = named, shape = 1, size = 2.2, stroke = 0.4, colour = colour),
    ggplot2::geom_text(ggplot2::aes(.data$label_x, .data$label_y, label = .data$label,
                                    hjust = .data$hjust, vjust = .data$vjust),
                       named, size = 2.4, lineheight = 0.9, colour = colour)
  )
}

# Places on the panel are complex numbers here.
place_labels <- function(table, squeezed, rules, scale = 1) {
  named <- table[table$label != "", ]
  if (nrow(named) == 0) return(NULL)
  x <- unit_axis(c(table$x, rules$x), squeezed[1])
  y <- unit_axis(c(table$y, rules$y), squeezed[2])
  anchors <- x$to(named$x) + 1i * y$to(named$y)
  along <- seq(-0.1, 1.1, by = 0.1)
  # What a name should not hide. A place that is listed more often counts for more.
  cloud <- c(
    rep(unique(round(50 * (x$to(table$x) + 1i * y$to(table$y)))) / 50, 2), rep(anchors, 30),
    outer(x$to(as.double(rules$x)), 1i * along, "+"),
    outer(along, 1i * y$to(as.double(rules$y)), "+"),
    if (isTRUE(rules$diagonal)) along + 1i * y$to(x$from(along))
  )
  taken <- NULL
  for (k in seq_along(anchors)) {
    spots <- label_spots(anchors[k], strsplit(named$label[k], "\n", fixed = TRUE)[[1]], scale)
    best <- spots[which.min(spot_costs(spots, anchors[k], cloud, taken)), ]
    cloud <- c(cloud, anchors[k] + (best$x + 1i * best$y - anchors[k]) * seq_len(10) / 10)
    taken <- rbind(taken, best)
  }
  data.frame(named, label_x = x$from(taken$x), label_y = y$from(taken$y),
             taken[c("hjust", "vjust")], x_least = x$from(0), x_most = x$from(1),
             y_least = y$from(0), y_most = y$from(1))
}

# Maps values to the range from 0 to 1 and back.
unit_axis <- function(values, squeezed) {
  ends <- squeeze(range(values), squeezed)
  if (ends[1] == ends[2]) ends <- ends + c(-0.5, 0.5) * max(abs(ends[1]), 0.1)
  list(to = function(values) (squeeze(values, squeezed) - ends[1]) / diff(ends),
       from = function(shares) unsqueeze(ends[1] + shares * diff(ends), squeezed))
}

# Rings of spots round a point. The text hangs from its spot on the side away from the point, so it
# stays attached on a larger panel too.
label_spots <- function(anchor, lines, scale) {
  spots <- expand.grid(angle = seq_len(24) * pi / 12,
                       reach = scale * c(0.055, 0.09, 0.13, 0.2, 0.3, 0.45, 0.6, 0.8),
                       slide = c(0, -0.5, 0.5))
  upright <- abs(cos(spots$angle)) < 0.4
  spots$x <- Re(anchor) + spots$reach * cos(spots$angle)
  spots$y <- Im(anchor) + spots$reach * sin(spots$angle)
  spots$hjust <- ifelse(upright, 0.5 + spots$slide, cos(spots$angle) < 0)
  spots$vjust <- ifelse(upright, ifelse(sin(spots$angle) < 0, 1.1, -0.1), 0.5 + spots$slide)
  width <- scale * label_letter_width * max(nchar(lines, "width"))
  height <- scale * label_line_height * length(lines)
  spots$left <- spots$x - spots$hjust * width
  spots$bottom <- spots$y - spots$vjust * height
  data.frame(spots, right = spots$left + width, top = spots$bottom + height)
}

spot_costs <- function(spots, anchor, cloud, taken) {
  meets <- function(left, right, bottom, top) {
    rowSums(outer(spots$left - 0.015, right, "<") & outer(spots$right + 0.015, left, ">") &
              outer(spots$bottom - 0.015, top, "<") & outer(spots$top + 0.015, bottom, ">"))
  }
  costs <- 1e4 * (pmin(spots$left, spots$bottom) < -0.06 | pmax(spots$right, spots$top) > 1.06) +
    meets(Re(cloud), Re(cloud), Im(cloud), Im(cloud)) + 8 * spots$reach + 0.01 * abs(spots$slide)
  if (is.null(taken)) return(costs)
  # Nor should the line to a name run through another.
  leader <- anchor + outer(spots$x + 1i * spots$y - anchor, seq_len(10) / 10)
  crossed <- Reduce(`+`, Map(function(left, right, bottom, top) {
    rowSums(Re(leader) > left & Re(leader) < right & Im(leader) > bottom & Im(leader) < top)
  }, taken$left, taken$right, taken$bottom, taken$top))
  costs + 1e4 * meets(taken$left, taken$right, taken$bottom, taken$top) + 5 * crossed
}
