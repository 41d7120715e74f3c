#' Keep some nodes or layers
#'
#' `x[nodes, layers]` keeps the links among the chosen nodes in the chosen layers, in the order
#' given. Leave either blank to keep all.
#'
#' @param x A [multiplex()].
#' @param i,j The nodes and the layers: names, positions (negative ones leave out) or a logical
#'   vector with a value for each.
#' @param ... Not used.
#' @param drop Ignored: the result is always a multiplex.
#' @return A multiplex.
#' @examples
#' x <- multiplex(data.frame(layer = c("a", "a", "b"), from = c("P", "Q", "P"), to = "R"))
#' x[, "a"]
#' x[c("P", "R"), ]
#' @name subset_multiplex
#' @export
`[.multiplex` <- function(x, i, j, ..., drop = FALSE) {
  x <- check_multiplex(x)
  n_indices <- nargs() - 1 - !missing(drop)
  if (n_indices != 2 && !(n_indices < 2 && missing(i))) {
    raise_error("argument", "Index a multiplex as {.code x[nodes, layers]}, with one comma.")
  }
  if (!missing(j)) {
    layers <- check_once(layer_index(x, j, "layers"), x$layers, "layer")
    x <- settle_direction(keep_layers(x, layers))
  }
  if (!missing(i)) {
    x <- keep_nodes(x, check_once(name_index(x$nodes, i, "node", "nodes"), x$nodes, "node"))
  }
  x
}

# The result is as directed as `x`, whichever layers are kept.
keep_layers <- function(x, layers) {
  if (identical(layers, seq_along(x$layers))) return(x)
  rows <- layer_rows(x, layers)
  update_multiplex(x, list(
    layers = x$layers[layers], labels = x$labels[layers],
    offsets = c(0L, cumsum(x$offsets[layers + 1L] - x$offsets[layers])),
    from = x$from[rows], to = x$to[rows], weight = x$weight[rows],
    undirected = flags_or_null(x$undirected[layers]),
    notes = note_kept(x, length(layers), length(x$layers), "layer")
  ))
}

keep_nodes <- function(x, nodes, call = caller_env()) {
  if (length(nodes) < 2) {
    raise_error("too_few_nodes", "A multiplex needs at least two nodes; choose more.", call = call)
  }
  position <- match(seq_along(x$nodes), nodes)
  from <- position[x$from]
  to <- position[x$to]
  kept <- which(!is.na(from) & !is.na(to))
  links <- guard_core(cpp_build_edge_list(
    link_layers(x)[kept], from[kept], to[kept], x$weight[kept], length(nodes), length(x$layers),
    if (x$directed) "keep" else "max", 1, list()
  ), call)$links
  update_multiplex(x, links, list(
    nodes = x$nodes[nodes], node_attributes = attribute_rows(x$node_attributes, nodes),
    sides = sides_or_null(x$sides[nodes]),
    notes = note_kept(x, length(nodes), length(x$nodes), "node")
  ))
}

note_kept <- function(x, kept, total, noun) {
  if (kept == total) return(x$notes)
  note_change(x, sprintf("Then kept %d of %d %ss.", kept, total, noun))
}
