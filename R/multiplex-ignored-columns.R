# Columns that a table has beside its links, and that would change what the links mean.

# `used` names the columns that make the links, by their roles. `layer` is each row's layer, or NULL
# for one. `directed` is how the links were taken: one flag, or one for each row. It is looked at
# only if need be.
warn_of_ignored_columns <- function(frame, used, layer = NULL, directed = TRUE) {
  keys <- header_key(names(frame))
  free <- which(!names(frame) %in% used & vapply(frame, is_plain_column, NA, nrow(frame)))
  if (length(free) == 0) return(invisible())
  first <- with_first_values(list(kind = "frame", frame = frame))$first
  flows <- may_tell_flow(keys, first)
  other_layer <- if (!is.null(layer)) {
    other_layer_column(names(frame), match(used[["layer"]], names(frame)), free, first)
  }
  for (k in free) {
    column <- frame[[k]]
    doubt <- if (k %in% other_layer) doubt_layers(column, layer) else
      doubt_times(keys[k], column, layer) %||% (if (flows[k]) doubt_flows(column, layer)) %||%
        doubt_kinds(keys[k], column, directed)
    if (is.null(doubt)) next
    name <- names(frame)[k]
    raise_warning("ignored_column", c("The column {.field {name}} was ignored, so {doubt[1]}.",
                                      i = "{doubt[2]}"), column = name)
  }
}

is_period_header <- function(keys) {
  keys %in% c(year_names, "month", "quarter", "wave") | grepl("year|period", keys)
}

values_of <- function(column) {
  values <- unique(column)
  if (is.factor(values)) values <- as.character(values)
  if (is.character(values)) values <- substr(as_utf8(values), 1, 100)
  sort(setdiff(as_names(values, NULL), c(NA, "")), method = "radix")
}

# Whether rows that agree in all `keys` differ in `column`. If not, no values are added up together.
varies_within <- function(column, keys) {
  kept <- which(!is.na(column))
  codes <- lapply(c(list(column), Filter(Negate(is.null), keys)), function(all) {
    distinct_values(unclass(all)[kept])$codes
  })
  length(kept) > 0 &&
    max(row_groups(codes)) > if (length(codes) > 1) max(row_groups(codes[-1])) else 1
}

doubt_layers <- function(column, layer) {
  between <- sum(!within_layers(layer, column))
  if (between == 0) return(NULL)
  c(sprintf("%s between layers became ordinary links", count_of(between, "link")),
    "Drop their rows. as_multiplex() does that for a data frame.")
}

# Any other time, such as that of a call, counts only if it spans several years.
doubt_times <- function(key, column, layer) {
  if (key %in% time_names && !is_period_header(key)) {
    if (inherits(column, c("Date", "POSIXt"))) column <- format(column, "%Y")
    if (!all(grepl("^(1[89]|20)[0-9]{2}($|-)", values_of(column)))) return(NULL)
    column <- substr(as_names(column, NULL), 1, 4)
  } else if (!is_period_header(key) || is_amount(column, "^[0-9]+$")) {
    return(NULL)
  }
  if (!varies_within(column, list(layer))) return(NULL)
  c(sprintf("the rows of %s were added up", list_some(values_of(column))),
    "Keep the rows of one time, use multiplex_panel(), or drop the column if you want the sum.")
}

# Numbers that are no codes of this pattern measure something, as `flow` or `per_year` may.
is_amount <- function(column, codes) is.numeric(column) && !all(grepl(codes, values_of(column)))

doubt_flows <- function(column, layer) {
  if (is_amount(column, "^(-?[0-6]|5[69][0-9]{2})$")) return(NULL)
  values <- values_of(column)
  if (all(tolower(values) %in% c("directed", "undirected"))) return(NULL)
  inward <- grepl(flow_patterns[["import"]], header_key(values))
  if (!any(inward) && !varies_within(column, list(layer))) return(NULL)
  c(sprintf("rows of %s were all taken as links from source to target", list_some(values)),
    paste("Keep one kind of flow, see that `from` is where it starts, and drop the column.",
          "read_comtrade() and read_faostat() do that for trade reports."))
}

# Gephi's `Type`, or a flag called `directed`.
doubt_kinds <- function(key, column, directed) {
  if (!grepl("direct(ed|ion)|type$", key)) return(NULL)
  said <- if (is.logical(column) && grepl("directed", key)) {
    xor(column, grepl("undirected", key))
  } else if (is.character(column) || is.factor(column)) {
    found <- distinct_values(as.character(column))
    c(TRUE, FALSE)[match(tolower(found$values), c("directed", "undirected"))][found$codes]
  }
  wrong <- if (all(is.na(said))) 0 else sum(said != directed, na.rm = TRUE)
  if (wrong == 0) return(NULL)
  c(sprintf("the direction that it gives for %s was not followed", count_of(wrong, "row")),
    "Set `directed`, with a value for each layer if they differ.")
}

#' When a column is ignored
#'
#' [multiplex()] reads four columns: source, target, layer and weight. The warning, of class
#' `multirecip_warning_ignored_column`, says that another one would change what the links mean. The
#' condition's `column` field names it. [as_multiplex()] says the same of a graph's link attributes.
#'
#' * A year or period with several values in one layer: the years were added up. Keep one, or use
#'   [multiplex_panel()].
#' * A flow that has several values in one layer, or says that rows are imports. A reporter's
#'   imports run from the partner to the reporter, and its exports the other way.
#' * A column that calls links directed or undirected, and disagrees with `directed`.
#' * A second layer, such as `to_layer`, that differs from the first: the link runs between layers.
#'
#' If the result is what you want, drop the column and the warning goes.
#' @name multirecip-ignored-column
NULL
