# The cells that could hold a link. For a multiplex they come to an empty list (all cells), to
# `row_group` and `col_group` (the cells whose two groups are one), or to a raw `mask` with targets
# in rows, which is the core's order.

count_allowed <- function(design, n) {
  if (!is.null(design$mask)) return(as.double(sum(as.logical(design$mask))))
  if (is.null(design$row_group)) return(n * (n - 1))
  sum(as.double(tabulate(design$row_group, 2 * n)) * tabulate(design$col_group, 2 * n)) -
    sum(design$row_group == design$col_group)
}

is_allowed <- function(design, from, to) {
  if (!is.null(design$mask)) return(as.logical(design$mask[cbind(to, from)]))
  if (is.null(design$row_group)) return(from != to)
  from != to & design$row_group[from] == design$col_group[to]
}

all_cells <- function(n) list(from = rep(seq_len(n), each = n), to = rep.int(seq_len(n), n))

keep_cells <- function(cells, kept) lapply(cells, `[`, kept)

# From the allowed `pairs` of classes, and each node's class, to groups or else a mask.
pack_cells <- function(pairs, class, call) {
  groups <- find_blocks(pairs, tabulate(class) == 1)
  if (!is.null(groups)) return(number_groups(groups$row[class], groups$col[class]))
  check_design_memory(length(class)^2, 0, call)
  mask <- matrix(as.raw(0), max(class), max(class))
  mask[cbind(pairs$to, pairs$from)] <- as.raw(1)
  mask <- mask[class, class]
  mask[cbind(seq_along(class), seq_along(class))] <- as.raw(0)
  list(mask = mask)
}

# Groups for rows and columns if the pairs are whole blocks, but for the own cells of classes that
# are `single` nodes; else NULL. In a block, every row is within three steps of every column.
find_blocks <- function(pairs, single) {
  n <- length(single)
  least <- function(labels, at, none) {
    falling <- order(labels, decreasing = TRUE)
    replace(rep(none, n), at[falling], labels[falling])
  }
  col <- seq_len(n)
  for (step in 1:2) {
    row <- least(col[pairs$to], pairs$from, n + 1L)
    col <- least(row[pairs$from], pairs$to, n + 2L)
  }
  cells <- sum(as.double(tabulate(row, n)) * tabulate(col, n)) - sum(single & row == col)
  if (cells == length(pairs$from) && all(row[pairs$from] == col[pairs$to])) {
    list(row = row, col = col)
  }
}

number_groups <- function(row, col) {
  groups <- renumber(c(row, col))
  list(row_group = groups[seq_along(row)], col_group = groups[-seq_along(row)])
}

keep_between <- function(cells, sides) {
  if (is.null(cells$mask)) {
    return(number_groups(2 * (cells$row_group %||% 0) + sides,
                         2 * (cells$col_group %||% 0) + !sides))
  }
  cells$mask[sides, sides] <- as.raw(0)
  cells$mask[!sides, !sides] <- as.raw(0)
  cells
}

check_both_ways <- function(cells, call) {
  if (is.null(cells$mask)) {
    # These groups hold the cells that are allowed both ways.
    n <- length(cells$row_group)
    turned <- number_groups(cells$row_group + 2 * n * as.double(cells$col_group),
                            cells$col_group + 2 * n * as.double(cells$row_group))
    symmetric <- count_allowed(turned, n) == count_allowed(cells, n)
  } else {
    symmetric <- identical(cells$mask, t(cells$mask))
  }
  if (symmetric) return(invisible())
  raise_error("asymmetric", c(
    "{.arg allowed} has cells that go one way only, which an undirected layer cannot honour.",
    i = "Make it symmetric."
  ), call = call)
}
