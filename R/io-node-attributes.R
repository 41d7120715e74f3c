# The nodes' attributes, as text in files.

# Numbers, if all of the text is plainly such: codes of one width, such as "007", stay text.
attribute_values <- function(text, numbers = NA) {
  text <- trim_blanks(as_utf8(text))
  text[text %in% ""] <- NA
  absent <- is.na(text) | text == "NA"
  values <- suppressWarnings(as.double(text))
  padded <- any(grepl("^0[0-9]{2}", text)) && length(unique(nchar(text[!absent]))) == 1
  codes <- !isTRUE(numbers) && (padded || any(grepl("^0[xX]|^[0-9]{16}", text)))
  if (!isFALSE(numbers) && !codes && all(absent | !is.na(values) | is.nan(values))) return(values)
  # Among codes of two capitals, "NA" is Namibia.
  if (all(grepl("^[A-Z]{2}$", text[!is.na(text)]))) text else replace(text, absent, NA)
}

# The `node_attributes` of a content.
attribute_table <- function(nodes, columns) {
  if (length(columns) == 0) return(NULL)
  names <- trim_blanks(names(columns))
  names[names %in% c("", NA)] <- "attribute"
  names(columns) <- make.unique(c("node", names), "_")[-1]
  list2DF(c(list(node = nodes), columns))
}

attribute_text <- function(column) {
  if (is.double(column) && !is.object(column)) as_names(column) else enc2utf8(as.character(column))
}

# The attributes whose names and values a format can hold. FILE.meta has them all.
writable_attributes <- function(x, forbidden) {
  columns <- lapply(x$node_attributes, attribute_text)
  columns[vapply(names(columns), function(name) {
    !any(grepl(forbidden$pattern, c(name, columns[[name]])))
  }, NA)]
}

# How FILE.meta's text turns back into each type of column.
attribute_types <- list(
  ordered = function(text, levels) factor(as.integer(text), seq_along(levels), levels, NULL, TRUE),
  factor = function(text, levels) factor(as.integer(text), seq_along(levels), levels, NULL),
  Date = function(text, levels) .Date(as.double(text)),
  POSIXct = function(text, levels) .POSIXct(as.double(text), if (length(levels) > 0) levels),
  logical = function(text, levels) as.logical(text),
  integer = function(text, levels) as.integer(text),
  numeric = function(text, levels) as.double(text),
  character = function(text, levels) text
)

# Brackets keep blanks, and tell an empty text from a missing one.
attribute_fields <- function(attributes) {
  bracket <- function(text) ifelse(is.na(text), "NA", paste0("[", text, "]"))
  types <- vapply(attributes, function(column) {
    intersect(c(class(column), "character"), names(attribute_types))[1]
  }, "")
  values <- lapply(attributes, function(column) bracket(attribute_text(as.vector(unclass(column)))))
  levels <- lapply(attributes, function(column) bracket(levels(column) %||% attr(column, "tzone")))
  c(list(attribute = names(attributes), type = types),
    rlang::set_names(values, sprintf("value %d", seq_along(values))),
    rlang::set_names(levels, sprintf("level %d", seq_along(levels))))
}

# A column of an unknown type comes back empty, which the caller takes for damage.
parse_attribute_fields <- function(values) {
  field <- function(name, k) {
    text <- values[[paste(name, k)]] %||% character()
    replace(substr(text, 2, nchar(text) - 1), text == "NA", NA)
  }
  lapply(rlang::set_names(seq_along(values[["attribute"]]), values[["attribute"]]), function(k) {
    null_on_trouble(attribute_types[[values[["type"]][k]]](field("value", k), field("level", k)))
  })
}
