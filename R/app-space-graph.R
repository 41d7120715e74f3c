# Builds the igraph of a product space, which can have tens of millions of links.

# `links_of(measure)` gives the links of one kind: their `ends`, and their `values` by name. They
# are made here so that no caller holds them.
graph_of_space <- function(x, measures, links_of, about, call = caller_env()) {
  links <- lapply(measures, links_of)
  counts <- vapply(links, function(part) length(part$values$weight), 0)
  columns <- rlang::set_names(unique(unlist(lapply(links, function(part) names(part$values)))))
  check_memory((110 + 20 * length(columns)) * sum(counts),
               paste("A graph of", count_of(sum(counts), "link")),
               "Keep fewer with {.arg top} or a higher {.arg threshold}.", call)
  ends <- unlist(lapply(links, `[[`, "ends"))
  values <- c(
    list(kind = rep(unname(link_kinds[measures]), counts), measure = rep(measures, counts)),
    lapply(columns, function(column) {
      unlist(Map(function(part, n) part$values[[column]] %||% rep(NA_real_, n), links, counts))
    })
  )
  rm(links)
  # R cannot see what igraph allocates, and so would collect too late.
  if (sum(counts) > 1e6) gc()
  # Each of igraph's setters copies the whole graph, so the links come last, with their values.
  graph <- igraph::make_empty_graph(length(x$layers), directed = FALSE)
  igraph::graph_attr(graph) <- about
  igraph::vertex_attr(graph) <- list(name = x$layers, label = x$labels %||% x$layers)
  if (sum(counts) > 0) return(igraph::add_edges(graph, ends, attr = values))
  igraph::edge_attr(graph) <- values
  graph
}
