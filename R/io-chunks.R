# Large text tables, read a chunk at a time, so that only the rows that are kept take memory.

chunk_size <- function(reading) floor(min(max(memory_limit(reading$call) / 64, 2^15), 2^22))

longest_record <- 2^20

# As `open_table()`. A text file of more than a chunk has only its head read, and the kind "stream".
open_in_chunks <- function(source, is_header, reading) {
  size <- chunk_size(reading)
  head <- if (!is.data.frame(source)) peek_source(source, size)
  if (length(head) < size || !is_streamable(head, reading)) {
    return(open_table(source, is_header, reading))
  }
  head <- head[seq_len(2^15)]
  head <- head[seq_len(max(which(head %in% charToRaw("\r\n"))))]
  copy <- utils::modifyList(source, list(path = scratch_file(reading), member = NULL))
  writeBin(head, copy$path)
  table <- open_table(copy, is_header, reading)
  if (table$kind != "text" || table$separator == " ") return(open_table(source, is_header, reading))
  widths <- split_bytes(head, table$separator, skip = table$line)$widths
  # Every row, or else the header alone, may end in a spare separator.
  usual <- most_common(c(widths, length(table$header)))
  fits <- usual %in% max(which(table$header != "")):(length(table$header) + 1)
  table[c("kind", "source", "row_width")] <- list("stream", source,
                                                  if (fits) usual else length(table$header))
  table
}

# Lines of text, in an encoding in which the separators are the bytes that they are in ASCII.
is_streamable <- function(head, reading) {
  plain <- charToRaw(",;\t\"\n")
  length(grepRaw(as.raw(0), head, fixed = TRUE)) == 0 &&
    any(head[seq_len(2^14)] %in% charToRaw("\r\n")) &&
    identical(iconv(list(plain), reading$encoding %||% "UTF-8", "UTF-8", toRaw = TRUE)[[1]], plain)
}

# As `read_columns()`, with each chunk's rows passed through `reduce`. That may drop or repeat rows
# with `keep_rows()` and change columns, but must give each column one type in all chunks, and keep
# the column `line` that it may find.
#
# * `merge` makes reduced rows fewer still; it is called whenever they have doubled, and at the end.
# * `unwanted()` gives a list of one role's values, whose rows `reduce` need no longer be shown.
# * With `factors`, a stream's text comes as factors, whose levels may repeat or be unused.
read_in_chunks <- function(table, positions, reading, types = character(), reduce = identity,
                           merge = NULL, unwanted = list, factors = FALSE) {
  if (table$kind != "stream") {
    rows <- reduce(read_columns(table, positions, reading, types))
    return(if (is.null(merge)) rows else merge(rows))
  }
  positions <- positions[!is.na(positions)]
  check_distinct_columns(table, positions, reading)
  decimal <- reading$decimal
  on.exit(reading$decimal <- decimal)
  store <- new_row_store(table$name, merge, reading)
  scan <- rlang::env(emptyenv(), rest = raw(), line = 1, n_rows = 0)
  stream_source(table$source, chunk_size(reading), function(bytes, is_last) {
    plan <- chunk_plan(table, positions, types, unwanted(), reading)
    chunk <- cpp_read_chunk(scan$rest, bytes, c(plan, first_line = scan$line, is_last = is_last))
    check_chunk(chunk, table, reading)
    rlang::env_bind(scan, rest = chunk$rest, line = chunk$next_line,
                    ends_in_break = utils::tail(bytes, 1) %in% charToRaw("\r\n"))
    rows <- chunk_rows(chunk, table, positions, types, factors, reading)
    scan$n_rows <- scan$n_rows + length(rows$columns$line)
    if (length(rows$columns$line) > 0) store_rows(store, reduce(rows)$columns)
  }, function() scan$line, reading)
  if (scan$n_rows == 0) refuse_no_rows(table, reading)
  rows <- stored_rows(store)
  rows$columns$line <- NULL
  c(rows, table["point_is_decimal"], list(ends_in_break = scan$ends_in_break))
}

chunk_plan <- function(table, positions, types, unwanted, reading) {
  unwanted <- unwanted[names(unwanted) %in% names(positions)]
  list(
    separator = table$separator, width = table$row_width, header_width = length(table$header),
    header_line = table$line, positions = unname(positions) - 1,
    wants_numbers = types[names(positions)] %in% "double" & !identical(reading$decimal, ","),
    point_is_decimal = table$point_is_decimal || identical(reading$decimal, "."),
    sieve = c(positions[names(unwanted)], 1)[[1]] - 1, unwanted = as.character(unlist(unwanted))
  )
}

check_chunk <- function(chunk, table, reading) {
  too_long <- length(chunk$rest) > longest_record
  if (chunk$fault == "none" && !too_long) return(invisible())
  if (chunk$fault == "width") {
    # The next line may hold a zero byte, which no string can.
    bytes <- chunk$rest[seq_len(match(as.raw(0), chunk$rest, length(chunk$rest) + 1) - 1)]
    records <- split_bytes(bytes, table$separator, strict_quotes = TRUE)
    records[c("name", "lines")] <- list(table$name, chunk$next_line)
    check_widths(records, FALSE, min(table$row_width, length(table$header)), reading)
  }
  fault <- if (chunk$fault != "none") chunk$fault else if (chunk$in_quotes) "quote" else "long"
  raise_error(if (fault == "long") "limit" else "damaged_file", chunk_faults[[fault]],
              call = reading$call,
              envir = rlang::env(place = place_in_file(table$name, chunk$next_line)(1)))
}

chunk_faults <- list(
  binary = c("The file is damaged: {place} holds binary data.", i = "Download or copy it again."),
  quote = c("A quotation mark in {place} does not close at the end of its field.",
            i = "Close it, or write the value out if it is a ditto mark. Within a quoted field,
                 write a quotation mark twice."),
  long = c("There is more than {format_bytes(longest_record)} in {place}.",
           i = "Check that it is a table, with a line for each row.")
)

chunk_rows <- function(chunk, table, positions, types, factors, reading) {
  rows <- rows_with_lines(list(line = chunk$lines), table$name)
  for (k in seq_along(positions)) {
    column <- chunk$columns[[k]]
    if (is.null(column$numbers)) {
      column$values <- decode_values(column, rows$place, reading)
      column$text <- structure(column$codes, levels = column$values, class = "factor")
    }
    is_number <- types[names(positions)[k]] %in% "double"
    if (is_number) reading$decimal <- reading$decimal %||% shown_decimal(column)
    rows$columns[[names(positions)[k]]] <- column$numbers %||%
      if (factors && !is_number) column$text else as.character(column$text)
  }
  rows$point_is_decimal <- table$point_is_decimal
  # Files that were joined end to end have their header more than once.
  header <- table$header[positions]
  if (!all(mapply(function(column, name) name %in% column$values, chunk$columns, header))) {
    return(rows)
  }
  remark(reading, "Passed over lines like the header.")
  keep_rows(rows, !Reduce(`&`, Map(function(column, name) column$values[column$codes] == name,
                                   chunk$columns, header)))
}

decode_values <- function(column, place, reading) {
  values <- column$values
  place_of <- function(k) place(match(k, column$codes))
  if (!is.null(reading$encoding) && reading$encoding != "UTF-8") {
    values <- iconv(values, reading$encoding, "UTF-8")
    if (anyNA(values)) {
      raise_error("encoding", "The text in {place_of(match(NA, values))} is not in the encoding
                               {.val {reading$encoding}}.", call = reading$call)
    }
  }
  decode_text(values, place_of, reading)
}

# The first chunk that shows the decimal mark settles it for the rest of the file.
shown_decimal <- function(column) {
  if (!is.null(column$numbers)) return(if (column$shows_point) ".")
  point <- grepl(number_pattern(".", ","), column$values, perl = TRUE)
  comma <- grepl(number_pattern(",", "."), column$values, perl = TRUE)
  shown <- c(".", ",")[c(any(point & !comma), any(comma & !point))]
  if (length(shown) == 1) shown
}
