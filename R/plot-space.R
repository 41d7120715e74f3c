#' @rdname product_space
#' @export
plot.product_space <- function(x, ...) autoplot(x, ...)

#' @rdname product_space
#' @method autoplot product_space
#' @export
autoplot.product_space <- function(object, groups = NULL, n = 5000, ...) {
  check_no_dots(...)
  about <- space_source(object)
  check_count(n)
  if (!has_link_attributes(object)) refuse_damaged("x", current_env())
  links <- igraph::edge_attr(object)
  shown <- strongest_links(links, n)
  if (length(shown) == 0) shown <- list("no links" = integer())
  panels <- Map(space_panel, shown, factor(names(shown), names(shown)),
                MoreArgs = list(graph = object, weight = links$weight))
  stacked <- function(part) do.call(rbind, lapply(panels, `[[`, part))
  points <- stacked("points")
  points$group <- point_groups(groups, about)
  n_groups <- nlevels(points$group)
  points$name <- ifelse(points$named, wrap_names(display_layers(about), 18), "")
  left_out <- igraph::ecount(object) - sum(lengths(shown))
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, linewidth = .data$weight),
      stacked("lines"), colour = plot_colours[["missing"]]
    ) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$group),
                        size = min(2.5, 14 / sqrt(length(about$layers)))) +
    space_labels(points) +
    scale_groups(n_groups, "group", guide = if (!n_groups %in% 2:24) "none" else
      ggplot2::guide_legend(nrow = ceiling(n_groups / 8), order = 1)) +
    ggplot2::scale_linewidth(weight_title(about, links), range = c(0.25, 1.2)) +
    ggplot2::scale_x_continuous(NULL, breaks = NULL, expand = c(0.12, 0)) +
    ggplot2::scale_y_continuous(NULL, breaks = NULL, expand = c(0.12, 0)) +
    ggplot2::facet_wrap("kind", scales = "free") +
    ggplot2::labs(
      title = paste("Product space of", count_of(length(about$layers), "layer")),
      subtitle = paste0("Links ", about$filter, ".", if (left_out > 0) {
        sprintf(" The weakest %s are not drawn.", format_count(left_out))
      }),
      caption = result_caption(about,
                               if (!all(points$named)) "The layers with the most links are named.")
    ) +
    theme_multirecip() +
    ggplot2::theme(legend.position = "bottom", legend.margin = ggplot2::margin(0, 8, 0, 8),
                   legend.box = if (n_groups > 5) "vertical" else "horizontal")
}

space_panel <- function(edges, kind, graph, weight) {
  ends <- igraph::ends(graph, edges, names = FALSE)
  part <- igraph::make_graph(as.double(t(ends)), n = igraph::vcount(graph), directed = FALSE)
  at <- with_seed(1, igraph::layout_components(part, lay_out_component))
  layers <- seq_len(nrow(at))
  named <- if (nrow(at) <= 30) layers else highest_places(tabulate(ends, nrow(at)), 10)
  list(
    points = data.frame(x = at[, 1], y = at[, 2], kind = kind, named = layers %in% named),
    lines = data.frame(x = at[ends[, 1], 1], y = at[ends[, 1], 2], xend = at[ends[, 2], 1],
                       yend = at[ends[, 2], 2], kind = rep(kind, length(edges)),
                       weight = as.double(weight[edges]))
  )
}

# The first layout is the clearer, but its time grows with the cube of the layers. The second takes
# a good part of a second however few they are.
lay_out_component <- function(graph) {
  lay_out <- if (igraph::vcount(graph) <= 300) igraph::layout_with_kk else igraph::layout_with_drl
  lay_out(graph)
}

point_groups <- function(groups, about) {
  members <- layer_grouping(groups %||% list(all = seq_along(about$layers)), about)
  group <- rep(names(members), lengths(members))[match(seq_along(about$layers), unlist(members))]
  factor(group, names(members))
}

# Names go on to further lines and are never cut. Underscores are kept, and a line may end at one.
wrap_names <- function(names, width) {
  vapply(strsplit(names, "(?<=[ _])", perl = TRUE), function(words) {
    lines <- words[1]
    for (word in words[-1]) {
      longer <- paste0(lines[length(lines)], word)
      fits <- nchar(trimws(longer), "width") <= width
      lines[length(lines) + !fits] <- if (fits) longer else word
    }
    paste(trimws(lines), collapse = "\n")
  }, "")
}

space_labels <- function(points) {
  look <- list(ggplot2::aes(label = .data$name), points[points$named, ],
               size = 2.5, lineheight = 0.85, colour = plot_colours[["text"]])
  if (!requireNamespace("ggrepel", quietly = TRUE)) {
    return(do.call(ggplot2::geom_text, c(look, vjust = -0.5)))
  }
  do.call(ggrepel::geom_text_repel, c(look, list(
    seed = 1, max.overlaps = Inf, max.time = 10, force_pull = 0.3, bg.colour = "white",
    min.segment.length = 0.3, segment.size = 0.2, segment.linetype = "dotted"
  )))
}

weight_title <- function(about, links) {
  if ("proximity" %in% links$measure) "weight" else about[["value"]] %||% "rescaled"
}
