#' Make a multiplex from other R objects
#'
#' * A data frame has a row for each link. Its columns are known by their usual names, as in
#'   [read_multiplex()].
#' * An array is sources by targets by layers. A matrix, dense or from the Matrix package, is one
#'   layer. Rows and columns are matched by name where they have names, and the diagonal is ignored.
#' * An igraph, tidygraph or network object is one layer, or several if its links have a `layer`
#'   attribute.
#' * A list has a matrix, a graph or a data frame for each layer. The nodes are all that any layer
#'   has.
#' * A multinet object keeps its actors and layers. Links between layers are left out and counted.
#'
#' Where directed and undirected layers mix, the undirected links go both ways.
#'
#' @param x The object.
#' @param ... Not used, so that the arguments after it are given by name.
#' @param directed `TRUE` or `FALSE`. The default is what a graph says, and `TRUE` for the rest.
#' @param from,to Strings: the columns of a data frame, where they have unusual names.
#' @param layer,weight Strings: the columns or link attributes, where they have unusual names.
#'   `layer = FALSE` makes one layer, and `weight = FALSE` leaves the weights out.
#' @param year Whole numbers: the years to keep, and add up, of a data frame with a `year` column.
#' @inheritParams multiplex
#' @return A [multiplex()].
#' @seealso [as_sparse_matrices()] for the way back.
#' @examples
#' ore <- matrix(c(0, 0, 4, 0), 2, dimnames = list(c("A", "B"), c("A", "B")))
#' cars <- matrix(c(7, 2), 1, dimnames = list("B", c("A", "C")))
#' as_multiplex(list(ore = ore, cars = cars))
#' @export
as_multiplex <- function(x, ...) UseMethod("as_multiplex")

#' @export
as_multiplex.multiplex <- function(x, ...) {
  check_no_dots(...)
  check_multiplex(x)
  x
}

#' @rdname as_multiplex
#' @export
as_multiplex.default <- function(x, ..., directed = NULL, unit = 1, from = NULL, to = NULL,
                                 layer = NULL, weight = NULL, nodes = NULL, layers = NULL,
                                 labels = NULL, year = NULL) {
  check_no_dots(...)
  check_positive(unit)
  if (!is.null(directed)) check_flag(directed)
  reading <- start_reading()
  asked <- list(from = from, to = to, layer = layer, weight = weight, year = year)
  given <- list(directed = directed, nodes = nodes, layers = layers, labels = labels)
  content <- object_content(x, asked, reading)
  if (isFALSE(weight)) content$rows$weight <- NULL
  multiplex_from_content(content, given, unit, reading)
}

# The content of an object, in the shape that `read_content()` gives for a file.
object_content <- function(x, asked, reading) {
  if (is.data.frame(x)) {
    return(read_link_table(frame_table(x, link_header_test(asked, reading$call)), asked, reading))
  }
  if (is.array(x) || inherits(x, "Matrix")) {
    check_asked(asked, "arrays", reading)
    return(array_content(x, reading))
  }
  if (inherits(x, c("igraph", "network", "Rcpp_RMLNetwork"))) {
    check_asked(asked[c("from", "to", "year")], "graphs", reading)
    return(graph_content(x, asked, reading))
  }
  list_content(x, asked, reading)
}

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
