# Text files as tables.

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
  if (table$found && has_row_names(table, text, separator)) {
    table$header <- c("", table$header)
  }
  c(table, list(
    kind = "text", name = text$name, text = text, separator = separator,
    line = records$lines[table$row], width = as.double(most_common(records$widths)),
    point_is_decimal = separator %in% c(",", " ")
  ))
}

# `write.table()` gives its row names no place in the header. They are distinct, and in quotation
# marks or else 1, 2, 3. Between commas they must be both, as decimal commas lengthen rows too.
has_row_names <- function(table, text, separator) {
  rows <- keep_records(head_records(text, separator), -seq_len(table$row))
  width <- length(table$header) + 1
  if (length(rows$lines) == 0 || any(rows$widths != width) || all(raw_field(rows, width) == "")) {
    return(FALSE)
  }
  names <- raw_field(rows, 1)
  quoted <- length(grepRaw(charToRaw(paste0("\n\"", names[1], "\"")), text$head, fixed = TRUE)) > 0
  counted <- identical(names, as.character(seq_along(names)))
  !anyDuplicated(names) && if (separator == ",") quoted && counted else
    quoted || (counted && width > 3)
}

text_columns <- function(table, positions, types, reading) {
  check_memory(file.size(table$text$path) + 12 * length(positions) * table$text$lines,
               paste("Reading", table$name), "Split the file.", reading$call)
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
