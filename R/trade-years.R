# Choosing among the years of some data.

check_years <- function(year, call) {
  if (is.null(year)) return(invisible())
  if (!is.numeric(year) || length(year) == 0 || !all(is.finite(year) & year == round(year))) {
    refuse_argument(year, "one or more whole numbers", "year", call)
  }
}

# The years to read, of those that the data has.
choose_years <- function(present, year, reading, panel = FALSE) {
  check_years(year, reading$call)
  present <- sort(unique(present), na.last = TRUE)
  if (is.null(year) && length(present) > 1 && !panel) {
    raise_error("several", c(
      "The data has {length(present)} years: {present}.",
      i = "Choose one with {.arg year}. Several are added up.",
      i = reading$remedy_for_years
    ), call = reading$call)
  }
  chosen <- if (is.null(year)) present else unique(as_names(year))
  if (!all(chosen %in% present)) {
    raise_error("not_in_data", "The data has nothing for {setdiff(chosen, present)}; it has
                                {present}.", call = reading$call)
  }
  if (!panel) remark_years(chosen, reading)
  chosen
}

remark_years <- function(years, reading) {
  remark(reading, sprintf(if (length(years) == 1) "The year is %s." else "Added up the years %s.",
                          list_some(years, 12)))
}

refuse_yearless <- function(arg, reading) {
  raise_error("column", c(
    "{.arg {arg}} was given, but the data has no column for the year.",
    i = if (arg == "panel") "For a file a year, give {.fn multiplex_panel} a list of them."
  ), call = reading$call)
}

# For a `panel`, the rows keep their year as text.
keep_years <- function(rows, year, panel, reading) {
  years <- rows$columns[["year"]]
  if (is.null(years)) {
    if (panel) refuse_yearless("panel", reading)
    if (!is.null(year)) refuse_yearless("year", reading)
    return(rows)
  }
  totals <- map_values(code_column(years, reading$call), is_total_word)
  rows <- leave_out(rows, totals, "of totals over the years", reading)
  found <- encode_names(rows$columns[["year"]], "year", rows$place, reading$call)
  names <- sub("\\.0$", "", found$names)
  if (panel) rows$columns$year <- names[found$codes]
  keep_rows(rows, (names %in% choose_years(names, year, reading, panel))[found$codes])
}

# A sieve lets the wanted years through as a download is read, and notes all that it has `seen`.
new_year_sieve <- function(year, panel, reading) {
  check_years(year, reading$call)
  check_flag(panel, call = reading$call)
  reading$remedy_for_years <- "Or read each on its own, with {.code panel = TRUE}."
  rlang::env(emptyenv(), year = year, panel = panel, seen = character())
}

is_year <- function(names) grepl("^[0-9]+$", names)

# Several years where one is needed end in an error, for which no row need be kept.
unwanted_years <- function(sieve) {
  if (!is.null(sieve$year)) return(setdiff(sieve$seen, as_names(sieve$year)))
  if (!sieve$panel && length(sieve$seen) > 1) sieve$seen
}

# What is no year stays, for `settle_years()` to name.
sift_years <- function(rows, sieve) {
  if (length(rows$columns[["year"]]) == 0) return(rows)
  years <- encode_codes(rows$columns[["year"]])
  sieve$seen <- union(sieve$seen, years$names[is_year(years$names)])
  wanted <- !years$names %in% unwanted_years(sieve)
  if (all(wanted)) rows else keep_rows(rows, by_row(years, wanted))
}

# `read_in_chunks()` for the sieve's years. `prepare` comes before the sifting, `reduce` after.
read_years <- function(table, positions, types, sieve, reading, prepare, reduce = identity,
                       merge = NULL) {
  read_in_chunks(table, positions, reading, types, function(rows) {
    rows$columns <- lapply(rows$columns, decoded)
    reduce(sift_years(prepare(rows), sieve))
  }, merge, function() list(year = unwanted_years(sieve)), factors = TRUE)
}

settle_years <- function(parts, sieve, reading) {
  for (rows in parts) {
    if (is.null(rows$columns[["year"]])) {
      if (!is.null(sieve$year)) refuse_yearless("year", reading)
      if (sieve$panel) refuse_yearless("panel", reading)
      next
    }
    years <- encode_codes(rows$columns[["year"]])
    # A lone name that is no number, such as 2019/20, does no harm.
    if (length(sieve$seen) == 0) sieve$seen <- setdiff(years$names[1], "")
    refuse_code(years, !years$names %in% sieve$seen, "a year", rows$place, reading)
  }
  if (length(sieve$seen) > 0) {
    sieve$chosen <- choose_years(sieve$seen, sieve$year, reading, sieve$panel)
  }
}
