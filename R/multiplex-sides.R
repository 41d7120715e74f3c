# A bipartite multiplex has `sides`: FALSE for each node of the first kind, TRUE for the second.

sides_or_null <- function(sides) if (any(sides) && !all(sides)) unname(sides)

# `reading$bipartite` is the user's word: NULL follows the content, FALSE ignores it, and TRUE
# insists, if need be by taking sources as one side and targets as the other.
content_sides <- function(x, content, reading) {
  bipartite <- reading$bipartite
  stated <- content[["sides"]]
  if (isFALSE(bipartite) || (is.null(stated) && is.null(bipartite))) return(NULL)
  second <- if (is.null(stated)) as_names(unique(content$rows$to), reading$call) else
    (names(stated) %||% content$nodes)[stated]
  sides <- x$nodes %in% second
  if (is.null(stated) && x$notes$self_loops > 0) refuse_sides("A node links to itself", reading)
  within <- which(sides[x$from] == sides[x$to])
  if (length(within) == 0) {
    remark(reading, sprintf("Took the nodes as two sides, of %s and %s, with no link within one.",
                            format_count(sum(!sides)), format_count(sum(sides))))
    return(sides_or_null(sides))
  }
  ends <- x$nodes[c(x$from[within[1]], x$to[within[1]])]
  if (isTRUE(bipartite)) {
    refuse_sides(paste(paste(dQuote(ends, FALSE), collapse = " and "), "are linked"), reading)
  }
  remark(reading, sprintf(
    "The nodes are marked as two sides, but were taken as one kind: %s within a side (%s).",
    count_of(length(within), "link"), paste(dQuote(ends, FALSE), collapse = " and ")
  ), "not_bipartite")
  NULL
}

refuse_sides <- function(fault, reading) {
  raise_error("not_bipartite", c(
    "{fault}, but a bipartite network has no link within a side.",
    i = "Give the two sides different names, drop such links, or leave out {.arg bipartite}."
  ), call = reading$call)
}
