# The links in an array, a matrix or a matrix of the Matrix package.
array_content <- function(x, reading) {
  size <- dim(x)
  if (!length(size) %in% 2:3) {
    raise_error("argument", "An array must be sources by targets by layers, but this one has
                             {length(size)} dimension{?s}.", call = reading$call)
  }
  sides <- array_sides(x, reading)
  layers <- if (length(size) == 3) dimnames(x)[[3]] %||% seq_len(size[3]) else "layer"
  layers <- check_names(layers, "layers", reading$call)
  cells <- if (inherits(x, "Matrix")) sparse_cells(x, reading) else dense_cells(x, reading)
  nodes <- union(sides$rows, sides$columns)
  as_node <- function(names, index) {
    structure(match(names, nodes)[index], levels = nodes, class = "factor")
  }
  from <- as_node(sides$rows, cells$row)
  to <- as_node(sides$columns, cells$column)
  # Many people fill the diagonal with NA or Inf.
  loops <- unclass(from) == unclass(to)
  cells$value[loops] <- !is.na(cells$value[loops])
  place <- function(k) {
    sprintf("row \"%s\", column \"%s\"%s", from[k], to[k],
            if (length(size) == 3) sprintf(" of layer \"%s\"", layers[cells$layer[k]]) else "")
  }
  list(rows = list(layer = structure(cells$layer, levels = layers, class = "factor"), from = from,
                   to = to, weight = as_weights(cells$value, place, reading$call)),
       place = place, nodes = nodes, layers = layers, unnamed = sides$unnamed)
}

# The names of the rows and of the columns. A square array may name one side for both.
array_sides <- function(x, reading) {
  size <- dim(x)
  rows <- dimnames(x)[[1]]
  columns <- dimnames(x)[[2]]
  if ((size[1] != size[2] && (is.null(rows) || is.null(columns))) || has_layers_first(x)) {
    raise_error("argument", c(
      "The array is {paste(size, collapse = ' x ')}, and its first two dimensions do not seem to be
       the same nodes.",
      i = "Name its rows and columns. If the layers come first, use {.code aperm(x, c(2, 3, 1))}."
    ), call = reading$call)
  }
  unnamed <- is.null(rows) && is.null(columns)
  rows <- rows %||% columns %||% seq_len(size[1])
  # `read.csv()` turns the column names "1" and "New Zealand" into "X1" and "New.Zealand".
  mended <- match(columns, make.names(rows))
  columns <- if (is.null(columns)) rows else
    ifelse(columns %in% rows | is.na(mended), columns, rows[mended])
  list(rows = check_names(rows, "rows", reading$call),
       columns = check_names(columns, "columns", reading$call), unnamed = unnamed)
}

has_layers_first <- function(x) {
  names <- dimnames(x)
  length(names) == 3 && !is.null(names[[2]]) && setequal(names[[2]], names[[3]]) &&
    !any(names[[1]] %in% names[[2]])
}

dense_cells <- function(x, reading) {
  values <- if (is.atomic(x)) plain_values(x, reading$call)
  if (inherits(x, "integer64")) values <- as.double(values)
  if (!is.numeric(values) && !is.logical(values)) {
    raise_error("weight", c(
      "The cells must be numbers, not of type {typeof(x)}.",
      i = "If the rows are links, turn the matrix into a data frame."
    ), call = reading$call)
  }
  filled <- which(is.na(values) | values != 0)
  index <- arrayInd(filled, c(dim(x), 1L)[1:3])
  list(row = index[, 1], column = index[, 2], layer = as.integer(index[, 3]),
       value = values[filled])
}

# Symmetric and triangular classes store only part of their cells, and triplets may repeat.
sparse_cells <- function(x, reading) {
  check_suggested("Matrix", "read a sparse matrix", reading$call)
  cells <- Matrix::mat2triplet(methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix"))
  list(row = cells$i, column = cells$j, layer = rep(1L, length(cells$i)),
       value = cells$x %||% rep(1, length(cells$i)))
}
