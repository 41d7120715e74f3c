# Builds the igraph of a product space, which can have tens of millions of links.

# `links_of(measure)` gives the links of one kind. They are made here so that no caller holds them.
graph_of_space <- function(x, measures, links_of, about, call = caller_env()) {
  links <- lapply(measures, links_of)
  counts <- vapply(links, function(part) length(part$weight), 0)
  check_memory(90 * sum(counts), paste("A graph of", count_of(sum(counts), "link")),
               "Keep fewer with {.arg top} or a higher {.arg threshold}.", call)
  # R cannot see what igraph allocates, and so would collect too late.
  make_room <- function() if (sum(counts) > 1e6) gc()
  ends <- unlist(lapply(links, `[[`, "ends"))
  weight <- unlist(lapply(links, `[[`, "weight"))
  rm(links)
  make_room()
  graph <- igraph::make_graph(ends, n = length(x$layers), directed = FALSE)
  rm(ends)
  make_room()
  attributes <- list(
    graph = about, vertex = list(name = x$layers, label = x$labels %||% x$layers),
    edge = list(kind = rep(unname(link_kinds[measures]), counts), measure = rep(measures, counts),
                weight = weight)
  )
  with_attributes_in_place(graph, attributes) %||% with_attributes_by_copy(graph, attributes)
}

# Each of igraph's setters copies the whole graph, which triples the peak. So the attributes go
# straight to their place in the object. NULL if this igraph does not find them there.
with_attributes_in_place <- function(graph, attributes) {
  parts <- unclass(graph)
  if (length(parts) < 9 || !is.list(parts[[9]]) || length(parts[[9]]) != 4) return(NULL)
  parts[[9]][2:4] <- unname(attributes)
  graph <- structure(parts, class = class(graph))
  found <- list(graph = igraph::graph_attr_names(graph), vertex = igraph::vertex_attr_names(graph),
                edge = igraph::edge_attr_names(graph))
  if (identical(found, lapply(attributes, names))) graph
}

with_attributes_by_copy <- function(graph, attributes) {
  igraph::edge_attr(graph) <- attributes$edge
  igraph::vertex_attr(graph) <- attributes$vertex
  igraph::graph_attr(graph) <- attributes$graph
  graph
}
