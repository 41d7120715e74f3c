# What a reader refuses before it runs out of time or memory. docs/inputs.md has the table.

# The first lines tell how many fields there are to a byte.
check_records_fit <- function(text, separator, reading) {
  size <- file.size(text$path)
  fields <- length(split_bytes(text$head, separator)$fields) * size / length(text$head)
  check_memory(3 * size + 64 * max(fields, text$lines),
               paste("Reading", text$name, "line by line"),
               "Split the file, or save it as a plain CSV with no empty or uneven lines.",
               reading$call)
}
