#' @rdname layer_taxonomy
#' @export
plot.layer_taxonomy <- function(x, ...) autoplot(x, ...)

#' @rdname layer_taxonomy
#' @method autoplot layer_taxonomy
#' @export
autoplot.layer_taxonomy <- function(object, kind = c("tree", "criterion"), ..., k = NULL) {
  check_no_dots(...)
  object <- check_taxonomy(object)
  kind <- check_choice(kind, c("tree", "criterion"))
  group <- cut(object, k)[match(object$labels, object$source$layers)]
  figure <- if (kind == "tree") plot_tree(object, group) else plot_cuts(object, max(group))
  figure + ggplot2::labs(
    title = paste(count_of(length(group), "layer"), "in", count_of(max(group), "group")),
    subtitle = paste0("By ", object$method, " linkage on ", object$dist.method, "."),
    caption = result_caption(object$source)
  )
}

# For each side of each merge, its place and height, its parent's, and its group if it has just one.
tree_arms <- function(tree, group) {
  n <- length(group)
  sides <- tree_branches(tree)$sides
  place <- c(order(tree$order), double(n - 1))
  group <- c(unname(group), rep(NA, n - 1))
  for (k in seq_len(n - 1)) {
    place[n + k] <- mean(place[sides[k, ]])
    if (identical(group[sides[k, 1]], group[sides[k, 2]])) group[n + k] <- group[sides[k, 1]]
  }
  foot <- min(tree$height) - 0.05 * max(diff(range(tree$height)), 0.01)
  height <- c(rep(foot, n), tree$height)
  parent <- n + as.vector(row(sides))
  sides <- as.vector(sides)
  data.frame(place = place[sides], height = height[sides], parent_place = place[parent],
             parent_height = height[parent], group = group[sides], parent_group = group[parent])
}

plot_tree <- function(tree, group) {
  arms <- tree_arms(tree, group)
  # Past seven groups, colours repeat along the tree, so that neighbours always differ.
  turn <- if (max(group) <= 7) sort(unique(group)) else unique(group[tree$order])
  colour <- function(of) factor((match(of, turn) - 1) %% 7)
  lines <- data.frame(
    x = c(arms$height, arms$parent_height), xend = arms$parent_height, y = arms$place,
    yend = c(arms$place, arms$parent_place), colour = colour(c(arms$group, arms$parent_group))
  )
  named <- if (length(group) <= 100) seq_along(group) else integer()
  names <- short_names(tree$source, 45)[match(tree$labels, tree$source$layers)][tree$order]
  ggplot2::ggplot(lines, ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend,
                                      colour = .data$colour)) +
    ggplot2::geom_segment(linewidth = if (length(named) > 0) 0.5 else 0.2, lineend = "square") +
    scale_groups(7, guide = "none") +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(c(0, 0.03))) +
    ggplot2::scale_y_reverse(breaks = if (length(named) > 0) named, labels = names[named],
                             expand = ggplot2::expansion(0.005, 0.6)) +
    ggplot2::labs(x = "distance at which groups merge", y = NULL) +
    theme_multirecip() +
    ggplot2::theme(panel.grid.major.y = ggplot2::element_blank(),
                   axis.text.y = ggplot2::element_text(size = min(8, 320 / length(group))))
}

plot_cuts <- function(tree, k) {
  ggplot2::ggplot(tree$cuts, ggplot2::aes(.data$k, .data$score)) +
    ggplot2::geom_line(colour = plot_colours[["mark"]]) +
    ggplot2::geom_point(data = tree$cuts[k, ], colour = plot_colours[["negative"]], size = 2) +
    ggplot2::scale_x_log10() +
    ggplot2::labs(x = "number of groups", y = paste(tree$basis$criterion, "criterion")) +
    theme_multirecip()
}
