# Decides from section marks, a header, the file's name and the files beside it. It never guesses
# from the numbers, which fit several formats.
detect_format <- function(table, reading) {
  if (table$kind == "sheet" || (table$found && table$line == 1)) return("table")
  marked_format(table$text) %||% if (table$found) "table" else unmarked_format(table$text, reading)
}

unmarked_format <- function(text, reading) {
  if (is_muxviz_config(text)) return("muxviz")
  records <- head_of_numbers(text)
  if (!isTRUE(mean(starts_with_mark(records, "^[0-9]+$")) >= 0.5) ||
        has_worded_header(records, text)) {
    return("table")
  }
  format_by_company(text, most_common(records$widths), reading)
}

marked_format <- function(text) {
  records <- split_bytes(text$head, ",")
  starts <- as_utf8(raw_field(records, 1))[records$widths == 1]
  if (grepl("\\.mpx$", text$source$key) || any(starts %in% paste0("#", mpx_sections))) {
    "mpx"
  } else if (any(grepl("^\\*(vertices|intra|inter|multilayer|multiplex)\\b", tolower(starts)))) {
    "infomap"
  }
}

has_worded_header <- function(records, text) {
  !starts_with_mark(records, "^[0-9]+$")[1] && !grepl("\\.edges$", text$source$key)
}

format_by_company <- function(text, width, reading) {
  beside <- function(ending) !is.null(companion(text$source, ending, reading))
  fits <- c(
    comune = width %in% 3:4 && (grepl("_multiplex\\.edges$", text$source$key) || beside("nodes")),
    muxviz = width %in% 4:5 && (beside("layout") || beside("config"))
  )
  if (sum(fits) == 1) return(names(which(fits)))
  raise_error("format", c(
    "{.file {text$name}} has {width} column{?s} and no header, and nothing beside it tells what they
     mean.",
    i = "Give {.arg format}: {.val comune} for {.code layer i j weight}, {.val muxviz} for
         {.code i layer j layer weight} or {.code i j weight}, {.val infomap} for
         {.code layer i layer j weight}.",
    i = "Or add a header, such as {.code layer,from,to,weight}."
  ), call = reading$call)
}
