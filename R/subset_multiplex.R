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
  check_multiplex(x)
  n_indices <- nargs() - 1 - !missing(drop)
  if (n_indices != 2 && !(n_indices < 2 && missing(i))) {
    raise_error("argument", "Index a multiplex as {.code x[nodes, layers]}, with one comma.")
  }
  if (!missing(j)) x <- keep_layers(x, check_once(layer_index(x, j, "layers"), x$layers, "layer"))
  if (!missing(i)) {
    x <- keep_nodes(x, check_once(name_index(x$nodes, i, "node", "nodes"), x$nodes, "node"))
  }
  x
}

keep_layers <- function(x, layers) {
  if (identical(layers, seq_along(x$layers))) return(x)
  rows <- layer_rows(x, layers)
  update_multiplex(x, list(
    layers = x$layers[layers], labels = x$labels[layers],
    offsets = c(0L, cumsum(x$offsets[layers + 1L] - x$offsets[layers])),
    from = x$from[rows], to = x$to[rows], weight = x$weight[rows],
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
  links <- guard_links(cpp_build_edge_list(
    link_layers(x)[kept], from[kept], to[kept], x$weight[kept], length(nodes), length(x$layers),
    if (x$directed) "keep" else "max", 1, list()
  ), call)$links
  update_multiplex(x, links, list(
    nodes = x$nodes[nodes], notes = note_kept(x, length(nodes), length(x$nodes), "node")
  ))
}

# The C++ checks each link as it goes, which would cost too much in `check_multiplex()`.
guard_links <- function(code, call) {
  tryCatch(code, "std::invalid_argument" = function(error) refuse_damaged("x", call, error))
}

note_change <- function(x, sentence) {
  x$notes$changes <- c(x$notes[["changes"]], sentence)
  x$notes
}

note_kept <- function(x, kept, total, noun) {
  if (kept == total) return(x$notes)
  note_change(x, sprintf("Then kept %d of %d %ss.", kept, total, noun))
}

check_once <- function(index, names, noun, call = caller_env()) {
  if (anyDuplicated(index)) {
    raise_error("index", "The {noun} {.val {names[index[anyDuplicated(index)]]}} is chosen twice.",
                call = call)
  }
  index
}

layer_index <- function(x, layers, arg = caller_arg(layers), call = caller_env()) {
  name_index(x$layers, layers, "layer", arg, call)
}

name_index <- function(names, chosen, noun, arg, call = caller_env()) {
  if (is.factor(chosen)) chosen <- as.character(chosen)
  index <- if (is.character(chosen)) {
    index_by_name(names, chosen, noun, call)
  } else if (is.logical(chosen) && length(chosen) %in% c(1, length(names)) && !anyNA(chosen)) {
    which(rep_len(chosen, length(names)))
  } else if (are_positions(chosen, length(names))) {
    seq_along(names)[chosen]
  } else {
    raise_error("index", "{.arg {arg}} must be {noun} names, positions from 1 to {length(names)},
                          or TRUE or FALSE for each {noun}.", call = call)
  }
  if (length(index) == 0) raise_error("index", "{.arg {arg}} chooses no {noun}.", call = call)
  index
}

are_positions <- function(x, n) {
  is.numeric(x) && !anyNA(x) && all(x == round(x), abs(x) <= n) && (all(x > 0) || all(x < 0))
}

index_by_name <- function(names, chosen, noun, call) {
  index <- match(chosen, names)
  if (anyNA(index)) {
    raise_error("index", c(
      "There is no {noun} called {.val {utils::head(chosen[is.na(index)], 5)}}.",
      i = "The {noun}s {if (length(names) > 8) 'start with' else 'are'}
           {.val {utils::head(names, 8)}}."
    ), call = call)
  }
  index
}
