# The links in an igraph, tidygraph, network or multinet object.
graph_content <- function(x, asked, reading) {
  if (inherits(x, "Rcpp_RMLNetwork")) return(multinet_content(x, asked$weight, reading))
  graph <- if (inherits(x, "igraph")) igraph_parts(x, reading) else network_parts(x, reading)
  check_name_count(graph$size, "nodes", reading$call)
  nodes <- check_names(graph$names %||% seq_len(graph$size), "nodes", reading$call)
  place <- function(k) paste("link", format_count(k))
  layer <- layer_attribute(names(graph$attributes), asked$layer, reading)
  weight <- weight_attribute(setdiff(names(graph$attributes), layer), asked$weight, reading)
  rows <- list(from = nodes[graph$ends[, 1]], to = nodes[graph$ends[, 2]])
  rows$layer <- if (is.null(layer)) rep("layer", nrow(graph$ends)) else
    link_values(graph$attributes[[layer]], layer, reading)
  if (!is.null(weight)) {
    rows$weight <- as_weights(link_values(graph$attributes[[weight]], weight, reading), place,
                              reading$call)
  }
  layers <- if (is.factor(rows$layer)) level_names(rows$layer) else
    setdiff(c(graph$layers, as_names(unique(rows$layer))), c(NA, ""))
  if (is.null(layer)) layers <- "layer"
  rows$layer <- as_names(rows$layer)
  directed <- graph$directed & !layers %in% graph$undirected
  attributes <- lapply(graph$attributes, flatten_values)
  warn_of_ignored_columns(list2DF(Filter(function(x) length(x) == length(rows$from), attributes)),
                          c(layer = layer, weight = weight), if (!is.null(layer)) rows$layer,
                          directed[match(rows$layer, layers)])
  c(list(rows = rows, place = place, nodes = nodes, layers = layers, unnamed = is.null(graph$names),
         directed = directed),
    node_parts(graph, nodes, reading))
}

link_values <- function(values, name, reading) {
  values <- flatten_values(values)
  if (!is.atomic(values)) {
    raise_error("column", "The attribute {.val {name}} must have one value for each link.",
                call = reading$call)
  }
  values
}

layer_attribute <- function(names, layer, reading) {
  if (isFALSE(layer)) return(NULL)
  if (!is.null(layer)) return(check_attribute(layer, names, "layer", reading))
  found <- names[match(link_layout$layer, header_key(names), 0)]
  others <- names[header_key(names) != "weight"]
  if (length(found) == 0 && length(others) > 0) {
    remark(reading, sprintf(
      "Found no layers, so all links form one. If they are in %s, name it with `layer`.",
      list_some(dQuote(others, FALSE))
    ), "no_layers")
  }
  if (length(found) > 0) found[1]
}

igraph_parts <- function(x, reading) {
  check_suggested("igraph", "read an igraph object", reading$call)
  layers <- igraph::graph_attr(x, "layers")
  columns <- igraph::vertex_attr(x)
  list(ends = igraph::as_edgelist(x, names = FALSE), size = igraph::vcount(x),
       names = igraph::vertex_attr(x, "name"), attributes = igraph::edge_attr(x),
       directed = igraph::is_directed(x), layers = if (is.character(layers)) layers,
       undirected = igraph::graph_attr(x, "undirected_layers"),
       node_columns = columns[names(columns) != "name"], type = columns[["type"]])
}

network_parts <- function(x, reading) {
  check_suggested("network", "read a network object", reading$call)
  if (network::is.hyper(x) || network::network.naedgecount(x) > 0) {
    raise_error("argument", c("The network has hyperedges, or links marked as missing.",
                              i = "Delete them first."), call = reading$call)
  }
  names <- setdiff(network::list.edge.attributes(x), "na")
  attributes <- lapply(rlang::set_names(names), function(name) {
    network::get.edge.attribute(x, name, unlist = FALSE, deleted.edges.omit = TRUE)
  })
  size <- network::network.size(x)
  nodes <- network::network.vertex.names(x)
  traits <- setdiff(network::list.vertex.attributes(x), c("na", "vertex.names"))
  columns <- lapply(rlang::set_names(traits), function(name) {
    network::get.vertex.attribute(x, name, unlist = FALSE)
  })
  first_side <- network::get.network.attribute(x, "bipartite")
  list(ends = network::as.matrix.network.edgelist(x), size = size, attributes = attributes,
       names = if (!identical(nodes, seq_len(size))) nodes, directed = network::is.directed(x),
       node_columns = columns, sides = if (is.numeric(first_side)) seq_len(size) > first_side)
}

multinet_content <- function(x, weight, reading) {
  check_suggested("multinet", "read a multinet object", reading$call)
  kinds <- multinet::is_directed_ml(x)
  layers <- sort(multinet::layers_ml(x), method = "radix")
  edges <- as.list(multinet::edges_ml(x))
  within <- edges$from_layer == edges$to_layer
  attributes <- multinet::attributes_ml(x, target = "edge")
  weight <- weight_attribute(as.character(attributes$name), weight, reading)
  ends <- as.data.frame(edges[c("from_actor", "from_layer", "to_actor", "to_layer")])[within, ]
  rows <- list(layer = ends$from_layer, from = ends$from_actor, to = ends$to_actor)
  if (!is.null(weight)) {
    weighed <- rows$layer %in% attributes$layer[attributes$name == weight]
    rows$weight <- replace(rep(1, nrow(ends)), weighed,
                           multinet::get_values_ml(x, weight, edges = ends[weighed, ])[[1]])
  }
  list(
    rows = rows, nodes = sort(unlist(multinet::actors_ml(x), use.names = FALSE), method = "radix"),
    layers = layers,
    directed = layers %in% kinds$layer1[kinds$dir == 1 & kinds$layer1 == kinds$layer2],
    place = function(k) sprintf("the link from \"%s\" to \"%s\"", rows$from[k], rows$to[k]),
    interlayer_links = sum(!within), node_attributes = actor_attributes(x, reading)
  )
}

check_attribute <- function(name, names, arg, reading) {
  check_string(name, arg, reading$call)
  if (name %in% names) return(name)
  raise_error("column", c(
    "The links have no attribute called {.val {name}}.",
    i = if (length(names) > 0) "They have {.val {unique(names)}}."
  ), call = reading$call)
}

# The link attribute that holds the weights, or NULL.
weight_attribute <- function(names, weight, reading) {
  if (isFALSE(weight)) return(NULL)
  if (!is.null(weight)) return(check_attribute(weight, names, "weight", reading))
  chosen <- weight_column_name(names)
  if (is.null(chosen) && length(names) > 0) {
    remark(reading, sprintf(
      "Found no weights, so each link counts as 1. If they are in %s, name it with `weight`.",
      list_some(dQuote(unique(names), FALSE))
    ), "no_weights")
  }
  chosen
}
