#' Make a multiplex from other R objects
#'
#' * A data frame has a row for each link. Its columns are known by their usual names, as in
#'   [read_multiplex()].
#' * A matrix, dense or from the Matrix package, is one layer, with sources in its rows. So is a
#'   data frame laid out as one. Rows and columns are matched by name, also where [read.csv()]
#'   respelt them. The diagonal is ignored, and a row or column that holds the totals is left out.
#' * An array is sources by targets by layers. Layers may also come first, as in the sna package,
#'   where the array's shape or names show it.
#' * An igraph, tidygraph or network object is one layer, or several if its links have a `layer`
#'   attribute.
#' * A list has a matrix, a graph or a data frame for each layer. The nodes are all that any layer
#'   has.
#' * A multinet object keeps its actors and layers. Links between layers are left out and counted.
#'
#' The attributes of a graph's nodes become [node_attributes()]. Directed and undirected layers can
#' [mix][layer_directed].
#'
#' @section Two sides:
#' In a bipartite network, such as people by events, no link can join two nodes of one side, and the
#' null models then expect none. It is known by igraph's `type`, by network's `bipartite`, or by a
#' matrix whose rows and columns share no name. The field `sides` is then `FALSE` for each node of
#' the first side (the rows) and `TRUE` for the second.
#'
#' @param x The object.
#' @param ... Not used, so that the arguments after it are given by name.
#' @param directed `TRUE` or `FALSE`, for all layers, for each, or for some by name. The default is
#'   what a graph says, and `TRUE` for the rest.
#' @param from,to Strings: the columns of a data frame, where they have unusual names.
#' @param layer,weight Strings: the columns or link attributes, where they have unusual names.
#'   `layer = FALSE` makes one layer, and `weight = FALSE` leaves the weights out.
#' @param year Whole numbers: the years to keep, and add up, of a data frame with a `year` column.
#' @param bipartite `NULL` to follow the object, `FALSE` to take all nodes as one kind, or `TRUE` to
#'   insist on two sides: unless a graph names them, the sources and the targets.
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
  x <- check_multiplex(x)
  x
}

#' @rdname as_multiplex
#' @export
as_multiplex.default <- function(x, ..., directed = NULL, unit = 1, from = NULL, to = NULL,
                                 layer = NULL, weight = NULL, nodes = NULL, layers = NULL,
                                 labels = NULL, year = NULL, bipartite = NULL) {
  check_no_dots(...)
  check_positive(unit)
  if (!is.null(directed)) check_directed(directed)
  if (!is.null(bipartite)) check_flag(bipartite)
  reading <- start_reading()
  reading$bipartite <- bipartite
  asked <- list(from = from, to = to, layer = layer, weight = weight, year = year)
  given <- list(directed = directed, nodes = nodes, layers = layers, labels = labels)
  content <- object_content(x, asked, reading)
  if (isFALSE(weight)) content$rows$weight <- NULL
  multiplex_from_content(content, given, unit, reading)
}

# The content of an object, in the shape that `read_content()` gives for a file.
object_content <- function(x, asked, reading) {
  if (is.data.frame(x)) {
    check_rows_fit(nrow(x), reading$call)
    grid <- if (is.null(asked$from) && is.null(asked$to)) adjacency_of(x, reading)
    if (!is.null(grid)) {
      check_asked(asked, "matrices", reading)
      return(array_content(grid, reading, text = TRUE))
    }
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
