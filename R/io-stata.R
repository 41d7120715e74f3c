# Stata's files, as tables.

# Files from before Stata 13 have no opening mark.
is_stata_file <- function(path, source) {
  starts_with_bytes(read_bytes(path, 11), charToRaw("<stata_dta>")) ||
    (endsWith(source$key, ".dta") && any(read_bytes(path, 4) < 9))
}

stata_table <- function(path, source, is_header, reading) {
  check_suggested("haven", "read a Stata file", reading$call)
  check_memory(10 * file.size(path), paste("Reading", source$name),
               "Keep only the columns of the links, or save it as CSV.", reading$call)
  # A damaged count of rows must not be taken at its word.
  frame <- from_library(haven::read_dta(with_ending(path, "dta", source, reading),
                                        reading$encoding, n_max = file.size(path),
                                        .name_repair = "minimal"), source, reading)
  names(frame) <- as_utf8(names(frame))
  # Labels that are numbers or flows say more than their codes, in any role.
  frame[] <- lapply(frame, function(column) {
    labels <- names(attr(column, "labels"))
    if (all(is_count(labels)) || may_tell_flow("", list(labels))) decoded(column) else column
  })
  utils::modifyList(frame_table(frame, is_header), list(
    name = source$name, labelled = TRUE,
    place = place_in_file(source$name, seq_len(nrow(frame)), "row")
  ))
}

# Stata's `encode` numbers the texts from 1 up, and keeps them as labels. Other labels only describe
# the codes.
decoded <- function(column) {
  labels <- attr(column, "labels")
  if (length(labels) > 0 && setequal(labels, seq_along(labels))) value_labels(column) else column
}
