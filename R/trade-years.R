# Choosing among the years of some data.

check_years <- function(year, call) {
  if (is.null(year)) return(invisible())
  if (!is.numeric(year) || length(year) == 0 || !all(is.finite(year) & year == round(year))) {
    refuse_argument(year, "one or more whole numbers", "year", call)
  }
}

# The years to read, of those that the data has.
choose_years <- function(present, year, reading) {
  check_years(year, reading$call)
  present <- sort(unique(present), na.last = TRUE)
  if (is.null(year) && length(present) > 1) {
    raise_error("several", c(
      "The data has {length(present)} years: {present}.",
      i = "Choose one with {.arg year}. Several are added up."
    ), call = reading$call)
  }
  chosen <- if (is.null(year)) present else unique(as_names(year))
  if (!all(chosen %in% present)) {
    raise_error("not_in_data", "The data has nothing for {setdiff(chosen, present)}; it has
                                {present}.", call = reading$call)
  }
  remark(reading, sprintf(if (length(chosen) == 1) "The year is %s." else "Added up the years %s.",
                          list_some(chosen, 12)))
  chosen
}

keep_years <- function(rows, year, reading) {
  years <- rows$columns[["year"]]
  if (is.null(years)) {
    if (is.null(year)) return(rows)
    raise_error("column", "{.arg year} was given, but the data has no column for the year.",
                call = reading$call)
  }
  if (length(small_codes(years)) == 1) {
    choose_years(as_names(years[1]), year, reading)
    return(rows)
  }
  found <- encode_names(years, "year", rows$place, reading$call)
  names <- sub("\\.0$", "", found$names)
  keep_rows(rows, (names %in% choose_years(names, year, reading))[found$codes])
}
