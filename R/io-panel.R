# A table of many years, read once, as a panel.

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
