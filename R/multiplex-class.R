# The multiplex object: making it, checking it and reading its parts.

new_multiplex <- function(nodes, layers, offsets, from, to, weight, directed = TRUE,
                          weighted = TRUE, unit = 1, labels = NULL, simulated = FALSE,
                          notes = list(), node_attributes = NULL, undirected = NULL, sides = NULL) {
  structure(list(
    format_version = current_format_version, nodes = nodes, layers = layers, labels = labels,
    directed = directed, weighted = weighted, unit = unit, simulated = simulated,
    offsets = offsets, from = from, to = to, weight = weight, notes = notes,
    node_attributes = node_attributes, undirected = undirected, sides = sides
  ), class = "multiplex")
}

# A copy of `x` with other values in some fields; NULL is a value.
update_multiplex <- function(x, ...) {
  fields <- c(...)
  x <- unclass(x)
  x[names(fields)] <- fields
  structure(x, class = "multiplex")
}

# Gives `x` in the current format.
check_multiplex <- function(x, arg = caller_arg(x), call = caller_env()) {
  force(arg)
  if (!inherits(x, "multiplex")) refuse_argument(x, "a multiplex", arg, call)
  x <- check_version(x, call)
  if (!has_sound_fields(x) || !has_sound_offsets(x) || !has_sound_extras(x)) {
    refuse_damaged(arg, call)
  }
  invisible(x)
}

has_sound_fields <- function(x) {
  all(
    is.character(x$nodes), is.character(x$layers), length(x$layers) > 0, is.list(x$notes),
    is.null(x$labels) | (is.character(x$labels) & length(x$labels) == length(x$layers)),
    rlang::is_bool(x$directed), rlang::is_bool(x$weighted), rlang::is_bool(x$simulated),
    is_number(x$unit), is.integer(x$from), is.integer(x$to), is.double(x$weight),
    length(x$to) == length(x$from), length(x$weight) == length(x$from)
  )
}

has_sound_offsets <- function(x) {
  offsets <- x$offsets
  is.integer(offsets) && length(offsets) == length(x$layers) + 1 && !anyNA(offsets) &&
    all(offsets[1] == 0, !is.unsorted(offsets), offsets[length(offsets)] == length(x$from))
}

has_sound_extras <- function(x) {
  are_flags <- function(flags, n) {
    is.null(flags) || all(is.logical(flags), !anyNA(flags), length(flags) == n)
  }
  table <- x[["node_attributes"]]
  all(are_flags(x[["undirected"]], length(x$layers)), are_flags(x[["sides"]], length(x$nodes)),
      x$directed || is.null(x[["undirected"]]),
      is.null(table) || (is.data.frame(table) && nrow(table) == length(x$nodes)))
}

# The links at some rising positions.
links_at <- function(x, kept) {
  list(offsets = findInterval(x$offsets, kept), from = x$from[kept], to = x$to[kept],
       weight = x$weight[kept])
}

# The position of each link's layer.
link_layers <- function(x) rep.int(seq_len(length(x$offsets) - 1), diff(x$offsets))

isolated_nodes <- function(x) {
  x$nodes[tabulate(x$from, length(x$nodes)) == 0 & tabulate(x$to, length(x$nodes)) == 0]
}

# The positions of the links of some layers.
layer_rows <- function(x, layers) {
  sequence(x$offsets[layers + 1L] - x$offsets[layers], from = x$offsets[layers] + 1L)
}

layer_totals <- function(x, type) {
  if (type == "binary") return(as.double(diff(x$offsets)))
  guard_core(cpp_layer_weights(x))
}

note_change <- function(x, sentence) {
  x$notes$changes <- c(x$notes[["changes"]], sentence)
  x$notes
}
