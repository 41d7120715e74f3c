# Tables with a header: text files, worksheets and data frames.
#
# A layout lists each role's usual column names, as `header_key()` spells them, best first.
# `open_table()` finds the header, and `read_columns()` then reads only the columns wanted.

header_key <- function(x) {
  gsub("[^\\p{L}\\p{N}]", "", tolower(substr(as_utf8(as.character(x)), 1, 500)), perl = TRUE)
}

# The position of each role's column, NA where it has none.
find_roles <- function(header, layout) {
  keys <- header_key(header)
  vapply(layout, function(usual) {
    found <- match(usual, keys)
    found[!is.na(found)][1]
  }, 1L)
}

# `is_header` takes a row's fields. A table in which no row passes has its likeliest header and
# `found = FALSE`, so that the caller can say what is missing.
open_table <- function(source, is_header, reading, sheet = NULL) {
  if (is.data.frame(source)) return(frame_table(source, is_header))
  tables <- open_tables(source, is_header, reading, sheet)
  found <- vapply(tables, `[[`, NA, "found")
  if (sum(found) > 1) {
    raise_error("several", c(
      "Several sheets of {.file {source$name}} hold such a table:
       {.val {vapply(tables[found], `[[`, '', 'sheet')}}.",
      i = "Save the right one on its own."
    ), call = reading$call)
  }
  tables[[which.max(found)]]
}

# The table in a file, or one for each sheet.
open_tables <- function(source, is_header, reading, sheet = NULL) {
  path <- extract_source(source, reading)
  ending <- workbook_ending(path, reading)
  if (!is.null(ending)) return(open_workbook(path, ending, source, is_header, sheet, reading))
  if (!is.null(sheet)) {
    raise_error("argument", "{.arg sheet} is for workbooks, and {.file {source$name}} is none.",
                call = reading$call)
  }
  if (is_stata_file(path, source)) return(list(stata_table(path, source, is_header, reading)))
  list(text_table(open_text(source, reading, path), is_header))
}

frame_table <- function(frame, is_header) {
  list(kind = "frame", name = "the data frame", header = names(frame), frame = frame,
       found = is_header(names(frame)), point_is_decimal = TRUE)
}

header_search_rows <- 60

# A title may hold the same words as the header, so rows as full as the table's come first.
pick_header <- function(rows, is_header) {
  if (length(rows) == 0) return(list(header = character(), row = 1L, found = FALSE))
  filled <- vapply(rows, function(row) sum(row != ""), 1L)
  likely <- order(filled < stats::median(filled))
  found <- Position(is_header, rows[likely])
  row <- likely[if (is.na(found)) 1 else found]
  list(header = rows[[row]], row = row, found = !is.na(found))
}

# The table with the `first` values of each column, as text.
with_first_values <- function(table) {
  rows <- seq_len(header_search_rows)
  first <- switch(table$kind,
    frame = lapply(table$frame, function(column) {
      if (!is.atomic(column) || !is.null(dim(column))) return(character())
      column <- utils::head(column, header_search_rows)
      if (is.factor(column) || is.character(column)) as.character(column) else as_names(column)
    }),
    sheet = asplit(table$head[-seq_len(table$row), , drop = FALSE], 2),
    {
      records <- head_records(table$text, table$separator)
      records <- keep_records(records, intersect(table$row + rows, seq_along(records$lines)))
      lapply(seq_along(table$header), raw_field, records = records)
    }
  )
  text <- as_names(substr(as_utf8(as.character(unlist(first, use.names = FALSE))), 1, 500))
  column <- factor(rep(seq_along(first), lengths(first)), seq_along(first))
  table$first <- unname(split(replace(text, is.na(text), ""), column))
  table
}

refuse_header <- function(table, wanted, remedy, reading) {
  raise_error("column", c(
    "Found no {wanted} in {table$name}.",
    i = if (length(table$header) > 0) {
      "Its columns seem to be {.val {substr(table$header, 1, 30)}}."
    },
    rlang::set_names(as.character(remedy), rep("i", length(remedy)))
  ), call = reading$call)
}

# `positions` is named by role; NAs are passed over. `types` may ask for "integer" or "double",
# which is only a wish: a column comes as text unless all of it is plainly such numbers.
# Gives the `columns`, a function that gives a row's `place`, and `point_is_decimal`.
read_columns <- function(table, positions, reading, types = character()) {
  positions <- positions[!is.na(positions)]
  check_distinct_columns(table, positions, reading)
  rows <- switch(table$kind,
    frame = frame_columns(table, positions, reading),
    sheet = sheet_columns(table, positions, reading),
    text = text_columns(table, positions, types, reading)
  )
  if (length(rows$columns[[1]]) == 0) refuse_no_rows(table, reading)
  c(rows, table["point_is_decimal"])
}

check_distinct_columns <- function(table, positions, reading) {
  keys <- header_key(table$header)
  twice <- positions[keys[positions] %in% keys[duplicated(table$header)]]
  if (length(twice) > 0) {
    raise_error("column", "More than one column of {table$name} is called
                           {.val {table$header[twice[1]]}}. Rename all but one.",
                call = reading$call)
  }
}

refuse_no_rows <- function(table, reading) {
  raise_error("no_links", "There are no rows below the header of {table$name}.",
              call = reading$call)
}

frame_columns <- function(table, positions, reading) {
  wanted <- as.list(rlang::set_names(table$header[positions], names(positions)))
  columns <- pick_columns(table$frame, wanted, reading$call)
  place <- table[["place"]] %||% place_in_table
  # The names of nodes and layers are checked as they are encoded.
  for (role in setdiff(names(columns), c("from", "to", "layer"))) {
    column <- columns[[role]]
    check_name_lengths(if (is.factor(column)) as.character(column) else column,
                       function(k) sprintf("of the %s in %s", wanted[[role]], place(k)),
                       reading$call)
  }
  list(columns = columns, place = place)
}
