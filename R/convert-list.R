list_content <- function(x, asked, reading) {
  if (!is.list(x) || length(x) == 0) {
    refuse_argument(x, "a data frame, an array, a graph or a list of layers", "x", reading$call)
  }
  layers <- ifelse(rlang::have_name(x), rlang::names2(x), seq_along(x))
  layers <- check_names(layers, "layers", reading$call)
  asked$layer <- FALSE
  parts <- Map(function(part, layer) {
    if (!is_one_layer(part)) {
      raise_error("argument", "Layer {.val {layer}} must be a matrix, a graph or a data frame, not
                               {.obj_type_friendly {part}}.", call = reading$call)
    }
    if (is.data.frame(part) && nrow(part) == 0) return(list(rows = list(), place = place_in_table))
    object_content(part, if (is.data.frame(part)) asked else asked[c("weight", "layer")], reading)
  }, x, layers)
  check_comparable_nodes(parts, layers, reading)
  rows <- bind_rows(unname(Map(layer_part, parts, layers)))
  nodes <- unique(unlist(lapply(parts, `[[`, "nodes"), use.names = FALSE))
  if (!is.null(nodes)) nodes <- setdiff(c(nodes, rows$columns$from, rows$columns$to), c(NA, ""))
  list(rows = rows$columns, place = rows$place, nodes = nodes, layers = layers,
       directed = vapply(parts, function(part) part[["directed"]] %||% TRUE, NA))
}

is_one_layer <- function(x) length(dim(x)) == 2 || inherits(x, c("igraph", "network"))

layer_part <- function(content, layer) {
  n <- length(content$rows$from)
  names_of <- function(column) as_names(column %||% character())
  list(
    columns = list(layer = rep(layer, n), from = names_of(content$rows$from),
                   to = names_of(content$rows$to), weight = content$rows$weight %||% rep(1, n)),
    place = function(row) sprintf("%s of layer \"%s\"", content$place(row), layer)
  )
}

# Nodes without names are matched by position, which needs the same number in every layer.
check_comparable_nodes <- function(parts, layers, reading) {
  unnamed <- vapply(parts, function(part) isTRUE(part$unnamed), NA)
  if (!any(unnamed)) return(invisible())
  first <- which(unnamed)[1]
  other <- match(FALSE, vapply(parts, function(part) {
    is.null(part$nodes) || setequal(part$nodes, parts[[first]]$nodes)
  }, NA))
  if (!is.na(other)) {
    raise_error("unnamed_nodes", c(
      "The nodes of layer {.val {layers[first]}} have no names, so they cannot be matched with those
       of layer {.val {layers[other]}}.",
      i = "Name the nodes of every layer."
    ), call = reading$call)
  }
}
