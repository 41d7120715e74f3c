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
  x <- check_multiplex(x)
  x
}

#' @rdname as_multiplex
#' @export
as_multiplex.default <- function(x, ..., directed = NULL, unit = 1, from = NULL, to = NULL,
                                 layer = NULL, weight = NULL, nodes = NULL, layers = NULL,
                                 labels = NULL, year = NULL) {
  check_no_dots(...)
  check_positive(unit)
  if (!is.null(directed)) check_directed(directed)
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
