# A column of weights, whatever class it comes in.

as_weights <- function(x, place, call) {
  given <- plain_values(x, call)
  weight <- if (is.character(given)) parse_numbers(given, place, call) else given
  if (!is.numeric(weight) && !is.logical(weight)) {
    raise_error("weight", "Weights must be numbers, not {.obj_type_friendly {x}}.", call = call)
  }
  check_weights(as.double(weight), given, place, call)
}

check_weights <- function(weight, given, place, call) {
  if (length(weight) == 0 || isTRUE(min(weight) >= 0 && max(weight) < Inf)) return(weight)
  bad <- which(!is.finite(weight) | weight < 0)
  raise_error("weight", c(
    "The weight in {place(bad[1])} is {weight_fault(given[bad[1]], weight[bad[1]])}:
     {.val {given[bad[1]]}}.",
    i = if (length(bad) > 1) "In all, {format_count(length(bad))} weights are unusable.",
    i = "Weights must be finite numbers, zero or more. Mend or drop such rows."
  ), call = call)
}

weight_fault <- function(given, weight) {
  if (is.na(given) || given %in% c("", "NA")) return("missing")
  if (is.na(weight)) "not a number" else if (weight < 0) "negative" else "infinite"
}

# A worksheet's `numbers` hold the cells that are stored as numbers, which need no parsing.
table_weights <- function(rows, role, reading) {
  column <- rows$columns[[role]]
  if (is.null(column)) return(NULL)
  if (!is.character(column)) return(as_weights(column, rows$place, reading$call))
  weight <- rows$numbers[[role]] %||% rep(NA_real_, length(column))
  text <- which(is.na(weight))
  weight[text] <- parse_numbers(column[text], function(k) rows$place(text[k]), reading$call,
                                reading$decimal, rows$point_is_decimal)
  check_weights(weight, column, rows$place, reading$call)
}
