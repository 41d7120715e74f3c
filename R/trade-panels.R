# From the rows of a download to one multiplex, or to a panel with one for each year.

# `build` makes a multiplex of a list of parts.
build_by_year <- function(parts, sieve, build, reading) {
  if (!sieve$panel) return(within_memory(build(parts), reading))
  rows_by_year <- lapply(parts, function(rows) {
    years <- encode_codes(rows$columns[["year"]])
    split(seq_along(years$codes), by_row(years, factor(years$names)))
  })
  trade_panel(intersect(sieve$chosen, unlist(lapply(rows_by_year, names))), function(time) {
    kept <- lapply(rows_by_year, `[[`, time)
    build(Map(keep_rows, parts[lengths(kept) > 0], kept[lengths(kept) > 0]))
  }, reading)
}

# `make` gives the multiplex of one of the `times`.
trade_panel <- function(times, make, reading) {
  before <- list(remarks = reading$remarks, held = reading$held, left_out = reading$left_out)
  years <- map_times(rlang::set_names(times), function(time) {
    rlang::env_bind(reading, !!!before)
    remark_years(time, reading)
    suppressMessages(within_memory(make(time), reading), classes = "multirecip_message_rounding")
  })
  check_one_measure(years, reading)
  report_rounding(with_pooled_rounding(years))
  with_own_reporters(panel_of(years, reading$call), years)
}

check_one_measure <- function(years, reading) {
  measures <- vapply(years, function(x) x$notes[["measure"]] %||% "", "")
  first <- !duplicated(measure_keys(measures))
  if (sum(first) == 1) return(invisible())
  raise_error("several", c(
    "The years differ in what they measure: {paste(measures[first], 'in', names(years)[first])}.",
    i = "Choose with {.arg element}, {.arg measure} and {.arg year}."
  ), call = reading$call)
}

# A panel fills in the attributes of a node that a year lacks, but such a node did not report then.
with_own_reporters <- function(panel, years) {
  new_multiplex_panel(Map(function(x, own) {
    reported <- own[["node_attributes"]]$reporter
    if (is.null(reported)) x else mark_reporters(x, own$nodes[reported])
  }, unclass(panel), years[names(panel)]))
}
