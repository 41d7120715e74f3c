# Values for pairs of nodes. Checked, they are a list of `values`: either matrices, or the columns
# of a table whose rows have `from` and `to`, as places in `nodes`, and perhaps a `layer`.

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

# The `values` of those `variables` that `dyads` has, and the places of the cells it is `lacking`.
dyad_values <- function(dyads, variables, x, cells, call) {
  columns <- dyads$values[names(dyads$values) %in% variables]
  if (length(columns) == 0) return(list(values = list(), lacking = integer()))
  if (is.null(dyads$nodes)) {
    found <- Map(matrix_values, columns, names(columns), list(x), list(cells), list(call))
    return(list(values = lapply(found, `[[`, "values"),
                lacking = sort(unique(unlist(lapply(found, `[[`, "lacking"))))))
  }
  rows <- table_rows(dyads, columns, x, cells, call)
  list(values = lapply(columns, `[`, rows), lacking = which(is.na(rows)))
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

matrix_values <- function(values, name, x, cells, call) {
  values <- name_by_nodes(values, name, x, call)
  row <- match(x$nodes, rownames(values))
  col <- match(x$nodes, colnames(values))
  place <- function(from, to) row[from] + (col[to] - 1) * nrow(values)
  places <- place(cells$from, cells$to)
  blank <- which(is.na(values[places]))
  turned <- place(cells$to[blank], cells$from[blank])
  places[blank] <- ifelse(is.na(turned), places[blank], turned)
  list(values = values[places], lacking = which(is.na(places)))
}

# For each cell, the row of the table that serves it, or NA.
table_rows <- function(dyads, columns, x, cells, call) {
  n <- as.double(length(x$nodes))
  key <- function(from, to, layer) from + n * (to - 1 + n * ((layer %||% 1) - 1))
  position <- match(dyads$nodes, x$nodes)
  own <- list(from = position[dyads$from], to = position[dyads$to])
  if (!is.null(dyads$layer)) own$layer <- match(dyads$layer$names, x$layers)[dyads$layer$codes]
  keys <- replace(key(own$from, own$to, own$layer), which(own$from == own$to), NA)
  check_repeats(keys, columns, x, own, call)
  rows <- match(key(cells$from, cells$to, cells$layer), keys)
  blank <- which(is.na(rows))
  replace(rows, blank, match(key(cells$to[blank], cells$from[blank], cells$layer[blank]), keys))
}

check_repeats <- function(keys, columns, x, cells, call) {
  again <- which(duplicated(keys, incomparables = NA))
  first <- match(keys[again], keys)
  for (name in names(columns)) {
    one <- columns[[name]][first]
    other <- columns[[name]][again]
    clash <- which(one != other | is.na(one) != is.na(other))[1]
    if (is.na(clash)) next
    raise_error("repeated_dyad", c(
      "{.arg dyads} has the pair {name_cells(x, cells, again[clash])} twice: {.field {name}} is
       {format(one[clash])} in row {first[clash]} and {format(other[clash])} in row
       {again[clash]}.",
      i = "Keep one row for each pair. Values that differ by layer need a column {.field layer}."
    ), call = call)
  }
}

refuse_missing_pairs <- function(lacking, dyads, x, cells, call) {
  if (length(lacking) == 0) return(invisible())
  known <- dyads$nodes %||% Reduce(intersect, lapply(dyads$values, function(values) {
    unlist(dimnames(values)) %||% x$nodes
  }))
  touched <- x$nodes[sort(unique(c(cells$from[lacking], cells$to[lacking])))]
  refuse_unknown(setdiff(touched, known), setdiff(known, x$nodes), "node", "x[nodes, ]", call)
  if (!is.null(dyads$layer)) {
    refuse_unknown(setdiff(x$layers, dyads$layer$names), setdiff(dyads$layer$names, x$layers),
                   "layer", "x[, layers]", call)
  }
  raise_error("missing_dyads", c(
    "{.arg dyads} lacks {count_of(length(lacking), 'pair')}: {name_cells(x, cells, lacking)}.",
    i = "Add them, drop nodes with {.code x[nodes, ]}, or leave the pairs out with {.arg allowed}."
  ), call = call)
}

# The condition's field `missing` has all the names.
refuse_unknown <- function(missing, spare, noun, subset, call, arg = "dyads") {
  if (length(missing) == 0) return(invisible())
  near <- near_matches(missing, spare)
  raise_error("missing_dyads", c(
    "{.arg {arg}} lacks {count_of(length(missing), noun)}: {list_some(missing, 20)}.",
    i = if (length(near) > 0) "Near matches there: {list_some(near, 20)}.",
    i = "Rename them in {.arg {arg}}, drop them with {.code {subset}}, or leave their pairs out
         with {.arg allowed}."
  ), missing = missing, call = call)
}

# "ROU for ROM": the `spare` names that are only a slip away.
near_matches <- function(missing, spare) {
  missing <- utils::head(missing, 50)
  if (length(spare) == 0) return(character())
  distance <- utils::adist(missing, spare, ignore.case = TRUE)
  unlist(lapply(seq_along(missing), function(k) {
    least <- min(distance[k, ])
    if (least > max(1, nchar(missing[k]) / 4) || least >= nchar(missing[k])) return(NULL)
    nearest <- utils::head(spare[distance[k, ] == least], 3)
    paste(paste(nearest, collapse = " or "), "for", missing[k])
  }))
}
