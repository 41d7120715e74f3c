# Columns of country and product codes.

# Applies `f` to each distinct value once.
map_values <- function(column, f) {
  found <- distinct_values(column)
  f(found$values)[found$codes]
}

# Values as trimmed text, with "" for what is missing. Codes lose the ".0" that Python adds.
code_text <- function(values, call) {
  codes <- sub("^([0-9]+)\\.0$", "\\1", as_names(values, call))
  replace(codes, is.na(codes), "")
}

code_column <- function(column, call) {
  found <- distinct_codes(column, call)
  found$names[found$codes]
}

distinct_codes <- function(column, call) {
  found <- distinct_values(if (is.factor(column)) as.integer(column) else
    plain_values(column, call))
  values <- if (is.factor(column)) levels(column)[found$values] else found$values
  list(names = code_text(values, call), codes = found$codes)
}

# Every role comes back, the `kept` as they are and the others as text, so that files of different
# layouts can be stacked.
text_roles <- function(rows, roles, kept, reading) {
  blank <- character(length(rows$columns$value))
  columns <- lapply(rlang::set_names(roles), function(role) {
    column <- rows$columns[[role]]
    if (is.null(column)) blank else code_column(column, reading$call)
  })
  list(columns = c(columns, rows$columns[kept]), place = rows$place)
}

# The distinct values that a role has in any of the `parts`, as text.
role_names <- function(parts, role, reading) {
  unique(unlist(lapply(parts, function(part) {
    distinct_codes(part$columns[[role]] %||% "", reading$call)$names
  })))
}

# The distinct rows of some `columns`, and each row's position among them.
distinct_rows <- function(columns) {
  codes <- row_groups(columns)
  first <- match(seq_len(max(codes)), codes)
  list(columns = lapply(columns, `[`, first), codes = codes)
}

# The distinct values of a column of small positive whole numbers, or else none.
small_codes <- function(column) if (is.integer(column)) cpp_distinct_codes(column, 999999L)

# A column's distinct `names`, and `codes` in which `keys[k]` stands for name k. Millions of small
# whole numbers serve as their own codes, without a copy.
encode_codes <- function(column) {
  keys <- small_codes(column)
  if (length(keys) > 0) return(list(names = as.character(keys), keys = keys, codes = column))
  found <- distinct_codes(column, NULL)
  c(found, list(keys = seq_along(found$names)))
}

# A vector that gives, at each of a column's codes, the `position` of its name.
code_map <- function(column, position) replace(integer(max(column$keys)), column$keys, position)

# For each row, the entry of `values` that belongs to its name.
by_row <- function(column, values) values[code_map(column, seq_along(values))[column$codes]]

refuse_code <- function(column, bad, wanted, place, reading) {
  if (!any(bad)) return(invisible())
  row <- match(TRUE, column$codes %in% column$keys[bad])
  code <- column$names[match(column$codes[row], column$keys)]
  raise_error(if (code == "") "missing_name" else "code",
              "{.val {code}}, in {place(row)}, is not {wanted}.", call = reading$call)
}

# Each row's value must pass `is_good`.
check_codes <- function(rows, role, is_good, wanted, reading) {
  column <- encode_codes(rows$columns[[role]])
  refuse_code(column, !is_good(column$names), wanted, rows$place, reading)
}

# No chapter is 00, so a code can lose one zero at most.
pad_products <- function(codes) ifelse(nchar(codes) %% 2 == 1, paste0("0", codes), codes)

drop_leading_zeros <- function(codes) sub("^'?0*([0-9]+)$", "\\1", codes)
