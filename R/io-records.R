# Text split into records of fields, each of which knows its line.

# Records keep all `fields` in one vector, with each record's `starts`, `widths` and `lines`.
split_bytes <- function(bytes, separator, strict_quotes = FALSE, skip = 0) {
  records <- cpp_split_records(bytes, separator, strict_quotes, skip)
  records$starts <- cumsum(as.double(records$widths)) - records$widths
  records
}

read_records <- function(text, separator, reading, strict_quotes = FALSE, skip = 0) {
  check_records_fit(text, separator, reading)
  records <- split_bytes(read_bytes(text$path), separator, strict_quotes, skip)
  if (records$bad_quote_line > 0) {
    raise_error("damaged_file", c(
      "A quotation mark in line {format_count(records$bad_quote_line)} of {.file {text$name}} does
       not close at the end of its field.",
      i = "Close it. Within a quoted field, write a quotation mark twice."
    ), call = reading$call)
  }
  records$name <- text$name
  if (strict_quotes) check_folded_rows(records, separator, reading)
  records
}

# Two ditto marks in a column read as one quoted field, which swallows the rows between them.
check_folded_rows <- function(records, separator, reading) {
  folded <- which(grepl("[\r\n]", records$fields, perl = TRUE, useBytes = TRUE))
  fields <- as_utf8(records$fields[folded])
  row <- findInterval(folded - 1, records$starts)
  separators <- nchar(fields) - nchar(gsub(separator, "", fields, fixed = TRUE))
  ditto <- match(TRUE, separators >= records$widths[row] - 1 &
                   substr(fields, 1, 1) %in% c(separator, "\r", "\n"))
  if (is.na(ditto)) return(invisible())
  raise_error("damaged_file", c(
    "A quotation mark stands alone in {record_place(records)(row[ditto])}, and would join the rows
     down to the next one.",
    i = "If it is a ditto mark, write the value out."
  ), call = reading$call)
}

# The records in the head of a file, less one that the head cuts short.
head_records <- function(text, separator) {
  records <- split_bytes(text$head, separator)
  n <- length(records$lines)
  if (n > 1 && length(text$head) < file.size(text$path)) keep_records(records, -n) else records
}

# For what fields cannot tell. The lines are not decoded.
text_lines <- function(text, n = -1) {
  lines <- with_connection(file(text$path, raw = TRUE), "r", readLines, n, warn = FALSE)
  c(sub("^\\xef\\xbb\\xbf", "", utils::head(lines, 1), perl = TRUE, useBytes = TRUE), lines[-1])
}

keep_records <- function(records, kept) {
  for (part in c("starts", "widths", "lines")) records[[part]] <- records[[part]][kept]
  records
}

# Kept records share all the fields of their file. These have only their own, and are quick to scan.
own_fields <- function(records) {
  records$fields <- records$fields[rep(records$starts, records$widths) + sequence(records$widths)]
  records$starts <- cumsum(as.double(records$widths)) - records$widths
  records
}

record_place <- function(records) place_in_file(records$name, records$lines)

# Field `k` of each record, NA where it has none. `k` may differ from record to record.
raw_field <- function(records, k) {
  replace(records$fields[records$starts + k], k > records$widths, NA)
}

record_field <- function(records, k, reading) {
  decode_text(raw_field(records, k), record_place(records), reading)
}

record_fields <- function(records, row) {
  as_utf8(records$fields[records$starts[row] + seq_len(records$widths[row])])
}

joined_fields <- function(records, row) {
  paste(records$fields[records$starts[row] + seq_len(records$widths[row])], collapse = " ")
}

starts_with_mark <- function(records, pattern) {
  grepl(pattern, raw_field(records, 1), perl = TRUE, useBytes = TRUE)
}

# `fits` tells which records have a right number of fields; `wanted` says what that is.
check_widths <- function(records, fits, wanted, reading) {
  row <- match(FALSE, fits)
  if (is.na(row)) return(invisible())
  raise_error("ragged_line", c(
    "Found {count_of(records$widths[row], 'field')} in {record_place(records)(row)}, where there
     should be {wanted}.",
    i = "It reads {.val {strtrim(utils::head(record_fields(records, row), 8), 30)}}.",
    i = "Mend or drop the line. A field that holds the separator needs quotation marks."
  ), call = reading$call)
}

is_count <- function(x) grepl("^[0-9]+$", x, useBytes = TRUE)

most_common <- function(counts) which.max(tabulate(counts))

drop_comments <- function(records, mark = "^#") {
  keep_records(records, !starts_with_mark(records, mark))
}

# Cuts each record where a comment opens: at a field, or straight after a number.
cut_comments <- function(records) {
  marked <- which(grepl("#", records$fields, perl = TRUE, useBytes = TRUE))
  opens <- marked[grepl("^([0-9][0-9.eE+-]*)?#", records$fields[marked], useBytes = TRUE)]
  records$fields[opens] <- sub("#.*", "", records$fields[opens], useBytes = TRUE)
  row <- findInterval(opens - 1, records$starts)
  place <- opens - records$starts[pmax(row, 1)]
  width <- place - (records$fields[opens] == "")
  cut <- rev(which(row > 0 & place <= records$widths[pmax(row, 1)]))
  records$widths[row[cut]] <- as.integer(width[cut])
  records
}

# For formats in sections. `marks` tells which records open one, and `names` has their names. Gives
# a function that returns the other records under some sections, where `first` needs no mark.
split_sections <- function(records, marks, names, known, first, format, remedy, reading) {
  unknown <- match(FALSE, names %in% known)
  if (!is.na(unknown)) {
    raise_error("format", c(
      "The section {.val {names[unknown]}} in {record_place(records)(which(marks)[unknown])} is no
       part of {format}.",
      i = remedy
    ), call = reading$call)
  }
  section <- c(first, names)[cumsum(marks) + 1]
  function(...) keep_records(records, !marks & section %in% c(...))
}
