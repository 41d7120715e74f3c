# One layer as an adjacency matrix, with sources in its rows.

matrix_format <- function() {
  file_format(read_matrix_table, matrix_evidence, kinds = c("text", "sheet"),
              bare = "an adjacency matrix")
}

matrix_evidence <- function(table, reading) {
  grid <- labelled_grid(table_grid(table))
  if (is.null(grid) || any(dim(grid$cells) < 2) || mean(is_cell_number(grid$cells)) < 0.6) {
    return(NULL)
  }
  if (!table$found) return(if (has_matrix_shape(grid)) "shape")
  # Nodes called "i" and "j" make the header of a table of links.
  if (grid$top == (table[["line"]] %||% table$row) && sum(grid$rows %in% grid$columns) > 1) "labels"
}

has_matrix_shape <- function(grid) {
  if (!is.null(grid$rows) && !is.null(grid$columns)) {
    return(share_in(grid$rows, grid$columns) >= 0.5 || (grid$corner == "" && are_words(grid$rows)))
  }
  # A short list of links can be square too, but has no zeros down its diagonal.
  size <- dim(grid$cells)
  square <- if (grid$whole) size[1] == size[2] else size[1] <= size[2]
  square && (size[2] > 5 || has_empty_diagonal(grid$cells))
}

has_empty_diagonal <- function(cells) !any(grepl("^[0.,]*[1-9]", diag(cells)))

share_in <- function(rows, columns) {
  respelt <- function(names) make.names(substr(names, 1, 200))
  sum(respelt(rows) %in% respelt(columns)) / min(length(rows), length(columns))
}

# Takes the labels of the `rows` and `columns`, where there are any, and the `corner` off a grid.
labelled_grid <- function(grid) {
  if (is.null(grid) || any(dim(grid$cells) < 2)) return(NULL)
  grid <- with_corner(grid)
  cells <- grid$cells
  has <- label_sides(cells, grid$whole)
  rows <- seq_len(nrow(cells)) > has[["columns"]]
  columns <- seq_len(ncol(cells)) > has[["rows"]]
  labels <- list(rows = if (has[["rows"]]) cells[rows, 1],
                 columns = if (has[["columns"]]) cells[1, columns])
  # R and Python number a side that has no names.
  counts <- vapply(labels, function(names) {
    numbers <- suppressWarnings(as.double(sub("^[VX]", "", names)))
    length(names) > 0 && isTRUE(numbers[1] <= 1 && all(diff(numbers) == 1))
  }, NA)
  square <- sum(rows) == sum(columns) || !grid$whole
  if (all(has) && square && share_in(labels$rows, labels$columns) == 0 && any(counts)) {
    labels[if (counts[["columns"]]) "columns" else "rows"] <- list(NULL)
  }
  c(cut_grid(grid, rows, columns), labels,
    list(corner = if (all(has)) cells[1, 1] else "", top = grid$lines[1]))
}

# `write.table()` starts its header one cell early.
with_corner <- function(grid) {
  top <- grid$cells[1, ]
  side <- grid$cells[-1, 1]
  last <- length(top)
  if (top[1] == "" || anyDuplicated(top) > 0) return(grid)
  if (top[last] != "") {
    if (!top[1] %in% side || !are_words(side)) return(grid)
    grid$cells <- cbind(grid$cells, "")
    if (!is.null(grid$numbers)) grid$numbers <- cbind(grid$numbers, NA)
    top <- c(top, "")
  } else if (!are_words(top[-last]) && !all(side %in% top)) {
    return(grid)
  }
  grid$cells[1, ] <- c("", top[-length(top)])
  grid
}

# Whether the first column names the `rows`, and the first row the `columns`.
label_sides <- function(cells, whole) {
  top <- cells[1, -1]
  side <- cells[-1, 1]
  extra <- if (whole && min(dim(cells)) > 2) nrow(cells) - ncol(cells) else NA
  distinct <- function(x) !anyDuplicated(x) && all(x != "")
  blank <- cells[1, 1] == ""
  has <- c(rows = are_words(side), columns = are_words(top))
  both <- all(has) || (any(has) && (blank || (whole && nrow(cells) == ncol(cells)))) ||
    (distinct(top) && distinct(side) && are_numbered_sides(cells))
  if (both) return(c(rows = TRUE, columns = TRUE))
  has | c(extra %in% -1 && distinct(cells[, 1]), extra %in% 1 && distinct(cells[1, ]))
}

# A symmetric matrix without labels has the same first row and column too.
are_numbered_sides <- function(cells) {
  top <- cells[1, -1]
  if (share_in(cells[-1, 1], top) < 0.5 || !all(is_count(top) | top == "Total")) return(FALSE)
  if (!is_cell_number(cells[1, 1])) return(TRUE)
  body <- cells[-1, -1, drop = FALSE]
  part <- seq_len(min(dim(body)))
  rising <- isFALSE(is.unsorted(suppressWarnings(as.double(top))))
  symmetric <- identical(body[part, part], t(body[part, part]))
  if (cells[1, 1] == "") return(rising || !symmetric || any(diag(body) != ""))
  cells[1, 1] == "0" && rising && has_empty_diagonal(body) && (!symmetric || length(top) > 4)
}

read_matrix_table <- function(table, asked, reading) {
  grid <- labelled_grid(table_grid(table, reading))
  size <- dim(grid$cells) %||% c(0, 0)
  if (min(size) == 0 || (size[1] != size[2] && (is.null(grid$rows) || is.null(grid$columns)))) {
    raise_error("format", c(
      "Found no square matrix in {table$name}: it has {size[1]} row{?s} and {size[2]} column{?s}.",
      i = "Check that it is whole. A matrix between two kinds of node needs labels on both sides."
    ), call = reading$call)
  }
  labels <- lapply(grid[c("rows", "columns")], unguard_formulas)
  weights <- matrix(grid_weights(grid, table$name, reading), size[1], dimnames = unname(labels))
  doubt_matrix(weights, grid, table$name, reading)
  if (header_key(sub("[/\\\\|].*", "", grid$corner)) %in% setdiff(link_layout$to, "j")) {
    remark(reading, sprintf("Took the rows of %s as targets, since its corner says \"%s\".",
                            table$name, grid$corner), "direction")
    weights <- t(weights)
  }
  content <- array_content(weights, reading)
  place <- content$place
  content$place <- function(row) paste(place(row), "of", table$name)
  content
}

grid_weights <- function(grid, name, reading) {
  cells <- grid$cells
  weights <- double(length(cells))
  filled <- which(!cells %in% c("0", blank_cells))
  row <- (filled - 1) %% nrow(cells) + 1
  column <- (filled - 1) %/% nrow(cells) + 1
  loop <- if (is.null(grid$rows) || is.null(grid$columns)) row == column else
    make.names(grid$rows)[row] == make.names(grid$columns)[column]
  # The diagonal may hold anything.
  kept <- !loop | grepl("^[0-9]", cells[filled])
  filled <- filled[kept]
  line <- place_in_file(name, grid$lines[row[kept]], grid$word)
  column <- (if (is.null(grid$columns)) column else dQuote(grid$columns, FALSE)[column])[kept]
  weights[filled] <- table_weights(list(
    columns = list(weight = flags_as_numbers(cells[filled])),
    numbers = list(weight = grid$numbers[filled]), point_is_decimal = grid$point_is_decimal,
    place = function(k) sprintf("column %s, %s", column[k], line(k))
  ), "weight", reading)
  weights
}

doubt_matrix <- function(weights, grid, name, reading) {
  doubt <- function(sentence) remark(reading, sprintf(sentence, name), "matrix")
  if (grid$corner == "0") doubt("Took the first row and column of %s as the nodes' numbers.")
  if (!is.null(grid$rows) && !is.null(grid$columns)) {
    shared <- share_in(grid$rows, grid$columns)
    if (shared == 1 && nrow(weights) < ncol(weights) - 1) {
      doubt("Some columns of %s have no row: check that it is whole.")
    }
  }
  if (any(weights == 10) && all(weights %in% c(0, 1, 10, 11))) {
    doubt("Took 10 and 11 in %s as weights. If they are RSiena's structural codes, recode them.")
  }
}
