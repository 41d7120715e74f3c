# Tables of links that are too large to hold as text.

# As `open_tables()`, but a large table of links becomes a stream. Read whole, it would take about
# ten times its size.
open_link_tables <- function(source, is_header, format, sheet, reading) {
  if (!is.null(source$member)) check_member_size(source$path, source$member, reading)
  large <- 10 * unpacked_size(source) > min(memory_limit(reading$call), 1e9)
  if (all(large, is.null(sheet), format %in% c("auto", "table")) && !is_binary(source)) {
    table <- open_in_chunks(source, is_header, reading)
    if (table$kind != "stream" || is_link_stream(table, reading)) return(list(table))
  }
  open_tables(source, is_header, reading, sheet)
}

is_binary <- function(source) any(peek_source(source, 2^12) == 0)

is_link_stream <- function(table, reading) {
  head <- utils::modifyList(table, list(kind = "text"))
  !is.null(trade_reader_for(table$header)) ||
    (table$found && names(which.max(format_ranks(head, reading))) == "table")
}

# Keeps the years asked for, and adds up rows that differ only in weight. `copies` counts them.
stream_link_rows <- function(table, positions, asked, reading) {
  check_memory(2^24, paste("Reading", table$name, "in chunks"), call = reading$call)
  sieve <- new_year_sieve(asked$year, isTRUE(asked[["panel"]]), reading)
  adds_up <- !isFALSE(asked$weight) && !any(startsWith(names(positions), "layer_"))
  rows <- read_in_chunks(table, positions, reading, c(weight = "double"), function(rows) {
    rows <- sift_years(rows, sieve)
    if (!adds_up) return(rows)
    rows$columns$copies <- rep(1, length(rows$columns$line))
    rows$columns$weight <- table_weights(rows, "weight", reading) %||% rows$columns$copies
    rows
  }, if (adds_up) add_up_rows, function() list(year = unwanted_years(sieve)))
  if (length(sieve$seen) > 0) choose_years(sieve$seen, asked$year, reading, sieve$panel)
  repeated <- sum(rows$columns$copies - 1)
  if (repeated > 0) {
    remark(reading, sprintf("Added %s to earlier ones while reading.",
                            count_of(repeated, "repeated row")))
  }
  rows
}

add_up_rows <- function(rows) {
  if (length(rows$columns$line) == 0) return(rows)
  sums <- c("weight", "copies")
  group <- row_groups(rows$columns[setdiff(names(rows$columns), c(sums, "line"))])
  totals <- lapply(rows$columns[sums], function(column) {
    as.vector(rowsum(column, group, reorder = FALSE))
  })
  rows <- keep_rows(rows, !duplicated(group))
  rows$columns[sums] <- totals
  rows
}
