# Tables with a header: text files, worksheets and data frames.
#
# A layout lists each role's usual column names, as `header_key()` spells them, best first.
# `open_table()` finds the header, and `read_columns()` then reads only the columns wanted.

header_key <- function(x) {
  gsub("[^\\p{L}\\p{N}]", "", tolower(as_utf8(as.character(x))), perl = TRUE)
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
  path <- extract_source(source, reading)
  if (is_workbook(path, reading)) return(open_workbook(path, source, is_header, sheet, reading))
  if (!is.null(sheet)) {
    raise_error("argument", "{.arg sheet} is for workbooks, and {.file {source$name}} is none.",
                call = reading$call)
  }
  text_table(open_text(source, reading, path), is_header)
}

frame_table <- function(frame, is_header) {
  list(kind = "frame", name = "the data frame", header = names(frame), frame = frame,
       found = is_header(names(frame)), point_is_decimal = TRUE)
}

header_search_rows <- 60

text_table <- function(text, is_header) {
  tables <- list()
  for (separator in c(",", ";", "\t", "|", " ")) {
    # Blanks split any title into words, so they count only where nothing else splits the lines.
    if (separator == " " && any(vapply(tables, `[[`, 0, "width") > 1)) break
    table <- separated_table(text, separator, is_header)
    if (table$found) return(table)
    tables[[separator]] <- table
  }
  tables[[which.max(vapply(tables, `[[`, 0, "width"))]]
}

separated_table <- function(text, separator, is_header) {
  records <- split_bytes(text$head, separator)
  searched <- seq_len(min(length(records$lines), header_search_rows))
  table <- pick_header(lapply(searched, record_fields, records = records), is_header)
  if (separator == " " && identical(table$header[1], "#")) table$header <- table$header[-1]
  c(table, list(
    kind = "text", name = text$name, text = text, separator = separator,
    line = records$lines[table$row], width = as.double(most_common(records$widths)),
    point_is_decimal = separator %in% c(",", " ")
  ))
}

# A title may hold the same words as the header, so rows as full as the table's come first.
pick_header <- function(rows, is_header) {
  if (length(rows) == 0) return(list(header = character(), row = 1L, found = FALSE))
  filled <- vapply(rows, function(row) sum(row != ""), 1L)
  likely <- order(filled < stats::median(filled))
  found <- Position(is_header, rows[likely])
  row <- likely[if (is.na(found)) 1 else found]
  list(header = rows[[row]], row = row, found = !is.na(found))
}

refuse_header <- function(table, wanted, remedy, reading) {
  raise_error("column", c(
    "Found no {wanted} in {table$name}.",
    i = if (length(table$header) > 0) {
      "Its columns seem to be {.val {substr(table$header, 1, 30)}}."
    },
    i = remedy
  ), call = reading$call)
}

# `positions` is named by role; NAs are passed over. `types` may ask for "integer" or "double",
# which is only a wish: a column comes as text unless all of it is plainly such numbers.
# Gives the `columns`, a function that gives a row's `place`, and `point_is_decimal`.
read_columns <- function(table, positions, reading, types = character()) {
  positions <- positions[!is.na(positions)]
  keys <- header_key(table$header)
  twice <- positions[keys[positions] %in% keys[duplicated(table$header)]]
  if (length(twice) > 0) {
    raise_error("column", "More than one column of {table$name} is called
                           {.val {table$header[twice[1]]}}. Rename all but one.",
                call = reading$call)
  }
  rows <- switch(table$kind,
    frame = frame_columns(table, positions, reading),
    sheet = sheet_columns(table, positions),
    text = text_columns(table, positions, types, reading)
  )
  if (length(rows$columns[[1]]) == 0) {
    raise_error("no_links", "There are no rows below the header of {table$name}.",
                call = reading$call)
  }
  c(rows, table["point_is_decimal"])
}

frame_columns <- function(table, positions, reading) {
  wanted <- as.list(rlang::set_names(table$header[positions], names(positions)))
  list(columns = pick_columns(table$frame, wanted, reading$call), place = place_in_table)
}

text_columns <- function(table, positions, types, reading) {
  plain <- rlang::rep_named(names(positions), "character")
  typed <- plain
  if (table$point_is_decimal && !identical(reading$decimal, ",")) {
    wished <- intersect(names(types), names(positions))
    typed[wished] <- types[wished]
  }
  rows <- fread_columns(table, positions, typed)
  if (is.null(rows) && !identical(typed, plain)) rows <- fread_columns(table, positions, plain)
  rows <- rows %||% split_columns(table, positions, reading)
  place <- place_in_file(table$name, rows$lines)
  columns <- lapply(rows$columns, function(column) {
    if (is.character(column)) decode_text(column, place, reading) else column
  })
  drop_repeated_headers(list(columns = columns, place = place), table$header[positions], reading)
}

# Files that were joined end to end have their header more than once.
drop_repeated_headers <- function(rows, header, reading) {
  if (!all(vapply(rows$columns, is.character, NA))) return(rows)
  again <- Reduce(`&`, Map(`==`, rows$columns, header))
  if (!any(again)) return(rows)
  remark(reading, sprintf("Passed over %s like the header.", count_of(sum(again), "line")))
  keep_rows(rows, !again)
}

# `fread()` is fast but mends odd files by guessing. Its result is taken only when it had no
# complaint and made one row of each line. Anything else is NULL.
fread_columns <- function(table, positions, types) {
  n_rows <- table$text$lines - table$line
  if (table$separator == " " || n_rows < 1 || anyDuplicated(positions)) return(NULL)
  columns <- null_on_trouble(data.table::fread(
    file = table$text$path, sep = table$separator, dec = ".", skip = table$line - 1, header = TRUE,
    select = unname(positions), colClasses = split(unname(positions), types), na.strings = NULL,
    showProgress = FALSE, verbose = FALSE, data.table = FALSE
  ))
  if (!is_sure_reading(columns, n_rows, table$header[positions], types)) return(NULL)
  list(columns = rlang::set_names(as.list(columns), names(positions)),
       lines = (table$line + 1):table$text$lines)
}

is_sure_reading <- function(columns, n_rows, header, types) {
  identical(dim(columns), as.integer(c(n_rows, length(header)))) &&
    identical(as_utf8(names(columns)), header) &&
    all(mapply(is_plainly_read, columns, types)) && !has_empty_row(columns)
}

has_empty_row <- function(columns) {
  all(vapply(columns, is.character, NA)) && !all(Reduce(`|`, lapply(columns, nzchar)))
}

# `fread()` leaves doubled quotation marks as they are.
is_plainly_read <- function(column, type) {
  typeof(column) == type && !is.object(column) && !anyNA(column) &&
    !(is.character(column) && any(grepl("[\"\r]", unique(column), perl = TRUE, useBytes = TRUE)))
}

split_columns <- function(table, positions, reading) {
  records <- read_records(table$text, table$separator, reading, TRUE, skip = table$line)
  width <- length(table$header)
  named <- max(which(table$header != ""))
  # Every row, or else the header alone, may end in a spare separator.
  usual <- most_common(c(records$widths, width))
  if (usual %in% named:width ||
        (usual == width + 1 && all(raw_field(records, usual) %in% c("", NA)))) {
    width <- usual
  }
  spare <- records$widths == width + 1 & raw_field(records, width + 1) %in% ""
  check_widths(records, records$widths == width | all(spare), width, reading)
  list(columns = lapply(positions, raw_field, records = records), lines = records$lines)
}

keep_rows <- function(rows, kept) {
  if (is.logical(kept)) {
    if (all(kept)) return(rows)
    kept <- which(kept)
  }
  place <- rows$place
  rows$columns <- lapply(rows$columns, `[`, kept)
  rows$numbers <- lapply(rows$numbers, `[`, kept)
  rows$place <- function(row) place(kept[row])
  rows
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
