# What to say when `dyads` has a pair twice, one way only, or not at all.

check_repeats <- function(keys, dyads, x, cells, call) {
  columns <- dyads$values
  again <- which(duplicated(keys, incomparables = NA))
  first <- match(keys[again], keys)
  for (name in names(columns)) {
    one <- columns[[name]][first]
    other <- columns[[name]][again]
    clash <- which(one != other | is.na(one) != is.na(other))[1]
    if (is.na(clash)) next
    rows <- c(first[clash], again[clash])
    if (!is.null(dyads$rows)) rows <- dyads$rows[rows]
    raise_error("repeated_dyad", c(
      "{.arg dyads} has the pair {name_cells(x, cells, again[clash])} twice: {.field {name}} is
       {format(one[clash])} in row {rows[1]} and {format(other[clash])} in row {rows[2]}.",
      i = if (length(dyads$time$names) > 1) {
        "It has several times, and the multiplex is from no panel. Keep the rows of its own time."
      } else {
        "Keep one row for each pair. Values that differ by layer need a column {.field layer}, and
         those that differ by time a column {.field year} or {.field time}."
      }
    ), call = call)
  }
}

# `back` is each row's twin the other way. Distances may be borrowed from it, but tariffs hardly.
report_borrowed <- function(columns, back, x, cells, borrowed) {
  differs <- function(values) is.atomic(values) && any(values != values[back], na.rm = TRUE)
  lopsided <- names(Filter(differs, columns))
  if (length(lopsided) == 0) return(invisible())
  raise_message("one_way", c(
    "{.field {lopsided}} differ{?s/} by direction, but {.arg dyads} has no row for
     {count_of(length(borrowed), 'pair')}: {name_cells(x, cells, borrowed)}. Took the values of the
     other direction.",
    i = "If that is wrong, add those rows."
  ))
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
