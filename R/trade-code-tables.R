# Tables of country and product codes.

country_layout <- list(
  code = c("countrycode", "i", "code", "m49code", "reportercode", "partnercode", "id"),
  iso = c("countryiso3", "iso3digitalpha", "iso3", "isoalpha3code", "iso3code", "isoalpha3",
          "reportercodeisoalpha3", "partnercodeisoalpha3")
)

product_layout <- list(code = c("code", "productcode", "k", "hs6", "hs6digitcode"),
                       label = c("description", "productname", "productdescription", "name"))

# The text columns of a table of codes, or NULL if the source is something else.
read_code_table <- function(source, layout, reading) {
  table <- open_table(source, function(fields) !anyNA(find_roles(fields, layout)), reading)
  if (!table$found) return(NULL)
  # Remarks on names that are not used, such as their encoding, would only distract.
  remarks <- reading$remarks
  rows <- suppressMessages(read_columns(table, find_roles(table$header, layout), reading))
  reading$remarks <- c(remarks, sprintf("Took names from %s.", table$name))
  lapply(rows$columns, code_column, reading$call)
}

# `given` is the user's path or data frame; else the last fitting file beside `source` serves.
find_code_table <- function(given, arg, source, pattern, layout, reading) {
  if (!is.null(given)) {
    if (!is.data.frame(given)) {
      given <- list_sources(check_string(given, arg, reading$call), reading)[1][[1]]
    }
    table <- if (!is.null(given)) read_code_table(given, layout, reading)
    return(table %||% raise_error("column", c(
      "{.arg {arg}} is not a table of codes.",
      i = "It needs columns such as {.val {vapply(layout, `[`, '', 1)}}."
    ), call = reading$call))
  }
  if (is.data.frame(source)) return(NULL)
  for (beside in rev(sources_beside(source, pattern, reading))) {
    table <- read_code_table(beside, layout, reading)
    if (!is.null(table)) return(table)
  }
  NULL
}

find_countries <- function(given, source, reading) {
  table <- find_code_table(given, "countries", source, "countr.*\\.(csv|xlsx)$", country_layout,
                           reading)
  if (is.null(table)) return(NULL)
  iso <- rlang::set_names(table$iso, drop_leading_zeros(table$code))
  # Releases differ on whether Italy is 380 or 381.
  italy <- c("380", "381")
  if (any(iso[italy] %in% "ITA")) iso[setdiff(italy, names(iso))] <- "ITA"
  iso
}

is_iso_code <- function(iso) grepl("^[A-Z]{3}$", iso)

# Comtrade's own table gives Antarctica the Antilles' code, and 490 is mostly Taiwan.
special_areas <- c("10" = "ATA", "490" = "S19")

# Node names for numeric area codes. An area with no ISO code goes by its number.
area_names <- function(codes, iso, reading) {
  named <- is_iso_code(iso)
  if (!any(named)) {
    remark(reading, paste("Found no table of country codes, so nodes are named by number.",
                          "Give one as `countries`."), "no_countries")
    return(codes)
  }
  special <- codes %in% names(special_areas)
  iso <- replace(iso, special, special_areas[codes[special]])
  if (!all(named | special)) {
    remark(reading, sprintf("Named by number the areas with no known ISO code: %s.",
                            list_some(codes[!named & !special])), "no_countries")
  }
  distinct_names(ifelse(named | special, iso, codes), codes, reading)
}
