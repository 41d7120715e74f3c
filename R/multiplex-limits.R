# What a multiplex refuses to hold, before the attempt costs time or memory.

# R's radix sort recurses once for each byte that two names share.
max_name_bytes <- 10000
max_nodes <- 1e7
max_layers <- 1e6

# `where(k)` puts the place of name k in words.
check_name_lengths <- function(names, where, call) {
  if (!is.character(names)) return(invisible())
  bytes <- nchar(names, "bytes")
  long <- match(TRUE, bytes > max_name_bytes)
  if (is.na(long)) return(invisible())
  raise_error("limit", c(
    "The name {where(long)} has {format_count(bytes[long])} bytes, and the limit is
     {format_count(max_name_bytes)}.",
    i = "Shorten it. If it was read from a file, look for a quote that is never closed."
  ), call = call)
}

# `what` is "layers", or "nodes" under any other name.
check_name_count <- function(count, what, call) {
  most <- if (what == "layers") max_layers else max_nodes
  if (count <= most) return(invisible())
  raise_error("limit", c(
    "There are {format_count(count)} {what}, and the limit is {format_count(most)}.",
    i = "Check that they come from the right column or dimension, or keep only those with links."
  ), call = call)
}

# Codes, runs and two copies of the links take up to 80 bytes a row.
check_rows_fit <- function(count, call) {
  check_memory(80 * as.double(count), paste("A multiplex from", count_of(count, "row")),
               "Add up repeated rows first, or keep fewer layers.", call)
}
