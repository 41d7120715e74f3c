# The rows that are kept from a file's chunks, counted against the memory limit.

new_row_store <- function(name, merge, reading) {
  rlang::env(emptyenv(), name = name, merge = merge, reading = reading, parts = list(), bytes = 0,
             merged_bytes = min(memory_limit(reading$call) / 16, 2^28))
}

column_bytes <- function(columns) {
  sum(lengths(columns) * ifelse(vapply(columns, typeof, "") %in% c("integer", "logical"), 4, 8))
}

store_rows <- function(store, columns) {
  # An empty part serves only to tell the types.
  if (length(store$parts) > 0 && length(columns$line) == 0) return(invisible())
  store$parts[[length(store$parts) + 1]] <- columns
  store$bytes <- store$bytes + column_bytes(columns)
  if (!is.null(store$merge) && store$bytes > 2 * store$merged_bytes) {
    store$parts <- list(stored_rows(store)$columns)
    store$bytes <- column_bytes(store$parts[[1]])
    store$merged_bytes <- max(store$merged_bytes, store$bytes)
  }
  # Joining the parts takes as much again as they hold, and merging them twice that.
  check_kept_rows_fit(store$bytes * if (is.null(store$merge)) 2 else 4, store$name, store$reading)
}

# `reading$held` counts the files that were read before.
check_kept_rows_fit <- function(bytes, name, reading) {
  check_memory(sum(bytes, reading$held), paste("The rows kept so far from", name),
               "Ask for fewer years, or read a smaller download.", reading$call)
}

stored_rows <- function(store) {
  parts <- store$parts
  store$parts <- list()
  columns <- lapply(rlang::set_names(names(parts[[1]])), function(role) {
    join_column(lapply(parts, `[[`, role))
  })
  rows <- rows_with_lines(columns, store$name)
  if (is.null(store$merge)) rows else rows_with_lines(store$merge(rows)$columns, store$name)
}

# As `unlist()`, which would turn factors into text on the way.
join_column <- function(pieces) {
  if (!is.factor(pieces[[1]])) return(unlist(pieces, use.names = FALSE))
  levels <- unique(unlist(lapply(pieces, levels)))
  codes <- lapply(pieces, function(piece) data.table::chmatch(levels(piece), levels)[piece])
  structure(unlist(codes), levels = levels, class = "factor")
}

rows_with_lines <- function(columns, name) {
  list(columns = columns, place = place_in_file(name, columns$line))
}
