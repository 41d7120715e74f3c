# What a graph says of its nodes: their attributes and their sides.

# `graph` has `node_columns`, `ends`, and perhaps `sides` or igraph's `type`.
node_parts <- function(graph, nodes, reading) {
  columns <- graph$node_columns
  type <- graph[["type"]]
  sides <- graph[["sides"]] %||% sides_by_type(type)
  divides <- !is.null(sides) && all(sides[graph$ends[, 1]] != sides[graph$ends[, 2]])
  # A type in words or numbers is often just an attribute, but flags are igraph's mark of two sides.
  if (!is.null(type) && !is.logical(type) && !divides) sides <- NULL
  if (is.logical(type) && divides && !isFALSE(reading$bipartite)) columns$type <- NULL
  list(sides = sides, node_attributes = graph_attributes(nodes, columns, reading))
}

sides_by_type <- function(type) {
  if (!is.atomic(type) || anyNA(type) || length(unique(type)) != 2) return(NULL)
  if (is.character(type) || is.factor(type)) type != type[1] else type > min(type)
}

flatten_values <- function(values) {
  if (!is.list(values) || any(lengths(values) > 1)) return(values)
  unlist(replace(values, lengths(values) == 0, NA))
}

graph_attributes <- function(nodes, columns, reading) {
  columns <- lapply(columns[!startsWith(rlang::names2(columns), ".")], flatten_values)
  plain <- vapply(columns, is_plain_column, NA, length(nodes))
  if (!all(plain)) {
    remark(reading, sprintf("Left out attributes that have several values for a node: %s.",
                            list_some(dQuote(names(columns)[!plain], FALSE))), "no_attributes")
  }
  if (!any(plain)) return(NULL)
  table <- c(list(node = nodes), columns[plain])
  list2DF(rlang::set_names(table, make.unique(names(table))))
}

# multinet gives "" for text that was never set.
actor_attributes <- function(x, reading) {
  actors <- data.frame(actor = unlist(multinet::actors_ml(x), use.names = FALSE))
  names <- as.character(multinet::attributes_ml(x, target = "actor")$name)
  columns <- lapply(rlang::set_names(names), function(name) {
    values <- multinet::get_values_ml(x, name, actors = actors)[[1]]
    replace(values, values %in% "", NA)
  })
  graph_attributes(actors$actor, columns, reading)
}
