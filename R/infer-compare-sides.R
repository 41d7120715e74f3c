# What the two sides of a comparison have in common. All is sorted by name, so that the order in
# which either lists its nodes or layers leaves no trace.

# `sides` are from `unpack_source()`. Returns the aligned multiplexes `x` and `y`, the `pairs` to
# compare, and `remarks` on what was left out.
shared_parts <- function(sides, pairs, call) {
  networks <- lapply(sides, whole_multiplex)
  check_same_direction(networks, call)
  nodes <- shared_names(networks, "nodes")
  layers <- shared_names(networks, "layers")
  check_enough_shared(c(nodes = length(nodes), layers = length(layers)), "two sides", call)
  nodes <- sort(nodes, method = "radix")
  layers <- sort_naturally(layers)
  chosen <- shared_pairs(sides, layers, pairs, call)
  remarks <- c(unlist(Map(function(x, side) {
    gone <- list(nodes = setdiff(present_names(x, "nodes"), nodes),
                 layers = setdiff(present_names(x, "layers"), layers))
    describe_left_out(gone, paste("that only", side, "has"))
  }, networks, names(networks)), use.names = FALSE), chosen$remarks, describe_units(networks))
  if (length(remarks) > 0) raise_message("left_out", "{paste(remarks, collapse = ' ')}")
  needed <- layers_in(chosen$pairs)
  c(lapply(networks, function(x) {
    keep_nodes(keep_layers(x, match(layers[needed], x$layers)), match(nodes, x$nodes), call)
  }), list(pairs = lapply(chosen$pairs, match, needed), remarks = remarks))
}

# A year of a panel also lists what only other years have.
present_names <- function(x, along) setdiff(x[[along]], absent_from(x, along))

shared_names <- function(networks, along) Reduce(intersect, lapply(networks, present_names, along))

describe_units <- function(networks) {
  units <- vapply(networks, `[[`, 0, "unit")
  if (units[1] == units[2]) return(NULL)
  sprintf("The units differ (%s and %s), and rounding alone can change which links there are.",
          format_count(units[1]), format_count(units[2]))
}

# The pairs asked for, or else all that neither side's coupling has left out.
shared_pairs <- function(sides, layers, pairs, call) {
  among_shared <- function(x, ends) lapply(ends, function(end) match(x$layers[end], layers))
  if (!is.null(pairs)) {
    x <- sides$x$multiplex
    ends <- pair_ends(x, pairs, call)
    lacking <- setdiff(x$layers[unlist(ends)], layers)
    if (length(lacking) > 0) {
      raise_error("index", "{.arg pairs} names {.val {lacking}}, which one side lacks.",
                  call = call)
    }
    ends <- among_shared(x, ends)
    return(list(pairs = new_selection(ends[[1]], ends[[2]])))
  }
  held <- lapply(Filter(function(side) !is.null(side$coupling$pairs), sides), function(side) {
    ends <- among_shared(side$multiplex, side$coupling$pairs)
    known <- !is.na(ends$first + ends$second)
    new_selection(ends$first[known], ends$second[known])
  })
  if (length(held) == 0) return(list(pairs = all_pairs(length(layers))))
  if (length(held) == 1) return(list(pairs = held[[1]]))
  places <- lapply(held, function(pairs) triangle_place(pairs$first, pairs$second))
  in_both <- Map(`%in%`, places, rev(places))
  names <- unlist(Map(function(pairs, kept) {
    paste(layers[pairs$first], "&", layers[pairs$second])[!kept]
  }, held, in_both))
  if (!any(in_both$x)) {
    raise_error("no_pairs", c("{.arg x} and {.arg y} hold no pair in common.",
                              i = "Name the pairs to compare with {.arg pairs}."), call = call)
  }
  list(pairs = lapply(held$x, `[`, in_both$x), remarks = if (length(names) > 0) {
    sprintf("Left out %s that one side lacks: %s.", count_of(length(names), "pair"),
            list_some(names))
  })
}
