# Columns of country and product codes.

# Applies `f` to each distinct value once.
map_values <- function(column, f) {
  found <- distinct_values(column)
  f(found$values)[found$codes]
}

# A column as trimmed text, with "" for what is missing. Codes lose the ".0" that Python adds.
code_column <- function(column, call) {
  map_values(plain_values(column, call), function(values) {
    codes <- sub("^([0-9]+)\\.0$", "\\1", as_names(values))
    replace(codes, is.na(codes), "")
  })
}

# Every role comes back, as text, so that files of different layouts can be stacked.
text_roles <- function(rows, roles, n_rows, reading) {
  lapply(roles, function(role) {
    column <- rows$columns[[role]]
    if (is.null(column)) character(n_rows) else code_column(column, reading$call)
  })
}

# The distinct values of a column of small positive whole numbers, or else none.
small_codes <- function(column) if (is.integer(column)) cpp_distinct_codes(column, 999999L)

# A column's distinct `names`, and `codes` in which `keys[k]` stands for name k. Millions of small
# whole numbers serve as their own codes, without a copy.
encode_codes <- function(column) {
  keys <- small_codes(column)
  if (length(keys) > 0) return(list(names = as.character(keys), keys = keys, codes = column))
  found <- distinct_values(column)
  list(names = code_column(found$values, NULL), keys = seq_along(found$values), codes = found$codes)
}

# A vector that gives, at each of a column's codes, the `position` of its name.
code_map <- function(column, position) replace(integer(max(column$keys)), column$keys, position)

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
