#' Size and reciprocity of each layer
#'
#' @param x A [multiplex()].
#' @return A data frame with a row for each layer:
#'   * `layer`, `label`: its name, and its readable label (the name, where it has none);
#'   * `nodes`: how many nodes have a link in it;
#'   * `links`, `density`: its links, as a count and as a share of all that could be;
#'   * `weight`: its total weight, in the multiplex's units;
#'   * `reciprocity`, `weighted_reciprocity`: the share of its links, and of its weight, that is
#'     returned. `NA` for an empty or undirected layer.
#' @examples
#' edges <- data.frame(layer = c("a", "a", "b"), from = c(1, 2, 1), to = c(2, 1, 3), weight = 3:1)
#' layer_summary(multiplex(edges))
#' @export
layer_summary <- function(x) {
  x <- check_multiplex(x)
  directed <- unname(layer_directed(x))
  x <- links_once(x)
  links <- diff(x$offsets)
  weight <- layer_totals(x, "weighted")
  counts <- vapply(seq_along(x$layers), count_in_layer, double(3), x = x)
  share <- function(part, whole) ifelse(directed & whole > 0, part / whole, NA_real_)
  data.frame(
    layer = x$layers, label = x$labels %||% x$layers, nodes = as.integer(counts[1, ]),
    links = links, density = links / (count_dyads(x) * (1 + directed)), weight = weight,
    reciprocity = share(counts[2, ], links), weighted_reciprocity = share(counts[3, ], weight)
  )
}

# The pairs of nodes that could be linked.
count_dyads <- function(x) {
  if (is.null(x$sides)) choose(length(x$nodes), 2) else as.double(sum(x$sides)) * sum(!x$sides)
}

# Nodes with a link, links returned and weight returned.
count_in_layer <- function(layer, x) {
  rows <- layer_rows(x, layer)
  from <- x$from[rows]
  to <- x$to[rows]
  weight <- x$weight[rows]
  n <- as.double(length(x$nodes))
  back <- weight[match(to * n + from, from * n + to)]
  c(length(unique(c(from, to))), sum(!is.na(back)), sum(pmin(weight, back), na.rm = TRUE))
}
