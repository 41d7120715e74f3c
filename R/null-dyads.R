# Values for pairs of nodes. Checked, they are a list of `values`: either matrices, or the columns
# of a table whose rows have `from` and `to`, as places in `nodes`, and perhaps a `layer` and a
# `time`.

check_dyads <- function(dyads, call) {
  if (is.null(dyads)) return(NULL)
  if (is.data.frame(dyads)) return(dyads_of_table(dyads, "dyads", call))
  if (!is.list(dyads) || !rlang::is_named(dyads) || anyDuplicated(names(dyads))) {
    refuse_argument(dyads, "a data frame or a named list of matrices", "dyads", call)
  }
  list(values = Map(check_node_matrix, dyads, paste0("dyads$", names(dyads)), list(call)))
}

check_node_matrix <- function(values, arg, call) {
  if (inherits(values, "dist")) {
    values <- `dimnames<-`(as.matrix(values), rep(list(attr(values, "Labels")), 2))
  }
  if (inherits(values, "Matrix")) values <- as.matrix(values)
  if (!is.matrix(values) || !is.atomic(values)) refuse_argument(values, "a matrix", arg, call)
  names <- list(rownames(values), colnames(values))
  if (nrow(values) == ncol(values)) names <- lapply(names, `%||%`, unlist(names))
  dimnames(values) <- if (all(lengths(names) > 0)) lapply(names, check_names, "nodes", call)
  values
}

dyads_of_table <- function(table, arg, call) {
  table <- as.list(table)
  plain <- gsub("[^a-z0-9]", "", tolower(names(table)))
  ends <- vapply(link_layout[c("from", "to")], function(usual) {
    c(stats::na.omit(match(usual, plain)), NA_integer_)[1]
  }, 0L)
  if (anyNA(ends)) {
    raise_error("missing_column", c(
      "{.arg {arg}} needs two columns of nodes, and has {.field {names(table)}}.",
      i = "Call them {.field from} and {.field to}."
    ), call = call)
  }
  layer <- match("layer", plain)
  place <- function(row) paste("row", row, "of", arg)
  coded <- lapply(table[ends], encode_names, "node", place, call)
  nodes <- unique(c(coded[[1]]$names, coded[[2]]$names))
  codes <- lapply(coded, function(column) match(column$names, nodes)[column$codes])
  list(values = table[-c(ends, stats::na.omit(layer))], nodes = nodes, from = codes[[1]],
       to = codes[[2]],
       layer = if (!is.na(layer)) encode_names(table[[layer]], "layer", place, call))
}

differs_by_layer <- function(dyads, formula) {
  !is.null(dyads$layer) && any(all.vars(formula) %in% names(dyads$values))
}

# Keeps the `used` columns, and the names of all for messages.
keep_used_columns <- function(dyads, used, call) {
  dyads$time <- time_column(dyads, used, call)
  dyads$columns <- names(dyads$values)
  dyads$values <- lapply(dyads$values[names(dyads$values) %in% used], function(values) {
    is_vector <- is.atomic(values) && is.null(dim(values))
    if (is_vector && is.object(values)) plain_attribute(values, call) else values
  })
  dyads
}

# The `values` of those `variables` that `dyads` has, and the places of the cells it is `lacking`.
dyad_values <- function(dyads, variables, x, cells, call) {
  columns <- dyads$values[names(dyads$values) %in% variables]
  if (length(columns) == 0) return(list(values = list(), lacking = integer()))
  if (is.null(dyads$nodes)) {
    found <- Map(matrix_values, columns, names(columns), list(x), list(cells), list(call))
    return(list(values = lapply(found, `[[`, "values"),
                lacking = sort(unique(unlist(lapply(found, `[[`, "lacking"))))))
  }
  dyads$values <- columns
  values_by_row(dyads_at_time(dyads, x, call), x, cells, call)
}

# A matrix with no names is in the order of the nodes.
name_by_nodes <- function(values, name, x, call) {
  if (!is.null(rownames(values))) return(values)
  if (any(dim(values) != length(x$nodes))) {
    raise_error("missing_dyads", c(
      "The matrix {.field {name}} is {nrow(values)} by {ncol(values)} and has no names, but there
       are {length(x$nodes)} nodes.",
      i = "Give it the nodes as row and column names."
    ), call = call)
  }
  `dimnames<-`(values, list(x$nodes, x$nodes))
}

# For use with other nodes than those of `x`, or with another order of them.
name_matrices <- function(null, x, call) {
  for (field in intersect(c("dyads", "allowed"), names(null))) {
    given <- null[[field]]
    if (!is.list(given) || !is.null(given$nodes)) next
    null[[field]]$values <- Map(name_by_nodes, given$values, names(given$values), list(x),
                                list(call))
  }
  null
}

matrix_values <- function(values, name, x, cells, call) {
  values <- name_by_nodes(values, name, x, call)
  row <- match(x$nodes, rownames(values))
  col <- match(x$nodes, colnames(values))
  place <- function(from, to) row[from] + (col[to] - 1) * nrow(values)
  places <- place(cells$from, cells$to)
  blank <- which(is.na(values[places]))
  # A triangle serves both ways. In a fuller matrix, NA is a missing value.
  if (length(blank) > 0 && has_both_ways(values)) blank <- which(is.na(places))
  turned <- place(cells$to[blank], cells$from[blank])
  places[blank] <- ifelse(is.na(turned), places[blank], turned)
  list(values = values[places], lacking = which(is.na(places)))
}

has_both_ways <- function(values) {
  nodes <- intersect(rownames(values), colnames(values))
  known <- !is.na(values[nodes, nodes, drop = FALSE])
  sum(known & t(known)) > sum(diag(known))
}

values_by_row <- function(dyads, x, cells, call) {
  n <- as.double(length(x$nodes))
  key <- function(from, to, layer) from + n * (to - 1 + n * ((layer %||% 1) - 1))
  position <- match(dyads$nodes, x$nodes)
  own <- list(from = position[dyads$from], to = position[dyads$to])
  if (!is.null(dyads$layer)) own$layer <- match(dyads$layer$names, x$layers)[dyads$layer$codes]
  keys <- replace(key(own$from, own$to, own$layer), which(own$from == own$to), NA)
  check_repeats(keys, dyads, x, own, call)
  rows <- match(key(cells$from, cells$to, cells$layer), keys)
  blank <- which(is.na(rows))
  rows[blank] <- match(key(cells$to[blank], cells$from[blank], cells$layer[blank]), keys)
  borrowed <- blank[!is.na(rows[blank])]
  if (length(borrowed) > 0) {
    back <- match(key(own$to, own$from, own$layer), keys, incomparables = NA)
    report_borrowed(dyads$values, back, x, cells, borrowed)
  }
  list(values = lapply(dyads$values, `[`, rows), lacking = which(is.na(rows)))
}
