# A table of many years, read once, as a panel.

keep_panel_years <- function(rows, year, reading) {
  if (is.null(rows$columns[["year"]])) {
    raise_error("column", c(
      "A panel needs a column for the year, and the data has none.",
      i = "For a file a year, read each and give the list to {.fn multiplex_panel}."
    ), call = reading$call)
  }
  totals <- map_values(code_column(rows$columns[["year"]], reading$call), is_total_word)
  rows <- leave_out(rows, totals, "of totals over the years", reading)
  found <- encode_names(rows$columns[["year"]], "year", rows$place, reading$call)
  names <- sub("\\.0$", "", found$names)
  rows$columns$year <- names[found$codes]
  if (is.null(year)) return(rows)
  chosen <- choose_years(names, year, reading, TRUE)
  keep_rows(rows, (names %in% chosen)[found$codes])
}

panel_from_content <- function(content, given, unit, reading) {
  layer <- content$rows$layer
  if (!is.null(layer) && is.null(content[["layers"]])) {
    layers <- if (is.factor(layer)) level_names(layer) else
      sort_naturally(setdiff(respell_numbers(as_names(unique(layer)), NULL), c(NA, "")))
    stated <- content[["directed"]]
    if (length(stated) > 1) content$directed <- !layers %in% names(stated)[!stated]
    content$layers <- layers
  }
  years <- withCallingHandlers(
    map_times(split(seq_along(content$years), content$years), function(kept) {
      part <- content_rows(content, kept)
      part$interlayer_links <- sum(content$interlayer_years == part$years[1])
      multiplex_from_content(part, given, unit, reading)
    }),
    multirecip_message_rounding = rlang::cnd_muffle,
    multirecip_message_interlayer_links = rlang::cnd_muffle
  )
  report_rounding(with_pooled_rounding(years))
  report_interlayer_links(sum(content$interlayer_links))
  panel_of(years, reading$call)
}
