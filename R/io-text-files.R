# A text file, ready to be split: a plain `path` in an encoding that agrees with ASCII, its `name`,
# its count of `lines` and its first bytes, the `head`.
open_text <- function(source, reading, path = extract_source(source, reading)) {
  encoding <- marked_encoding(read_bytes(path, 400)) %||% reading$encoding
  if (!is.null(encoding) && encoding != "UTF-8") {
    path <- transcode(path, encoding, source$name, reading)
  }
  survey <- cpp_survey_text(enc2native(path))
  if (survey$control_line > 0 || !survey$readable) {
    raise_error("damaged_file", c(
      "{.file {source$name}} is not a text file, or is damaged: line
       {format_count(max(survey$control_line, 1))} holds binary data.",
      i = "Save the table as CSV or xlsx, or download it again."
    ), call = reading$call)
  }
  if (survey$lines == 0) {
    raise_error("no_links", "{.file {source$name}} is empty.", call = reading$call)
  }
  list(path = path, name = source$name, lines = survey$lines, head = read_head(path),
       source = source)
}

# The rows of a matrix can be long, and it takes a few to know one.
read_head <- function(path) {
  head <- read_bytes(path, 2^15)
  if (sum(head == 10 | head == 13) < 16) read_bytes(path, 2^19) else head
}

# From a byte-order mark, or from the zero bytes that UTF-16 puts beside each plain letter.
marked_encoding <- function(bytes) {
  marks <- list("UTF-8" = c(0xef, 0xbb, 0xbf), "UTF-32LE" = c(0xff, 0xfe, 0, 0),
                "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff))
  if (length(bytes) < 4) return(NULL)
  found <- names(marks)[vapply(marks, starts_with_bytes, NA, bytes = bytes)]
  if (length(found) > 0) return(found[1])
  zeros <- c(mean(bytes[c(TRUE, FALSE)] == 0), mean(bytes[c(FALSE, TRUE)] == 0))
  if (max(zeros) > 0.6 && min(zeros) < 0.05) c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
}

transcode <- function(path, encoding, name, reading) {
  check_memory(4 * file.size(path), paste("Converting", name, "to UTF-8"),
               "Save it as UTF-8 first.", reading$call)
  # A byte that does not convert becomes a control byte, which `open_text()` finds by its line.
  bytes <- null_on_trouble(
    iconv(list(read_bytes(path)), encoding, "UTF-8", sub = "\001", toRaw = TRUE)[[1]]
  )
  if (is.null(bytes)) {
    raise_error("encoding", "{.file {name}} is not in the encoding {.val {encoding}}.",
                call = reading$call)
  }
  path <- scratch_file(reading)
  append_scratch(bytes, path, name, reading)
  path
}

# Text that is not UTF-8 is taken as Western European, if it looks like it: there, accented letters
# come alone or in pairs among plain ones, and most other bytes above 127 are rare.
decode_text <- function(x, place, reading) {
  check_field_lengths(x, place, reading)
  stray <- which(!validUTF8(x))
  if (length(stray) > 0) {
    foreign <- "[\\x80-\\xff]{4}|^[\\x80-\\xff]{2,}$|[\\x81\\x8d\\x8f\\x90\\x9d]"
    odd <- stray[grepl(foreign, x[stray], perl = TRUE, useBytes = TRUE)]
    if (length(odd) > 0) {
      raise_error("encoding", c(
        "The text in {place(odd[1])} is neither UTF-8 nor Western European.",
        i = "Give its {.arg encoding}, such as {.val CP1251}, {.val GBK} or {.val CP932}."
      ), call = reading$call)
    }
    x[stray] <- iconv(x[stray], "CP1252", "UTF-8")
    remark(reading, sprintf(
      "Took text that is not UTF-8 as Latin-1, as in \"%s\"; `encoding` overrules that.",
      strtrim(x[stray[1]], 40)
    ), "encoding")
  }
  mark_utf8(x)
}

place_in_file <- function(name, lines, word = "line") {
  force(name)
  force(lines)
  function(row) sprintf("%s %s of %s", word, format_count(lines[row]), name)
}

ends_in_line_break <- function(path) {
  read_bytes(path, 1, skip = file.size(path) - 1) %in% charToRaw("\r\n")
}
