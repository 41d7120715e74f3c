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
  twins <- c(twin_areas, rlang::set_names(names(twin_areas), twin_areas))
  lacking <- twins[!names(twins) %in% names(iso) & twins %in% names(iso)]
  c(iso, rlang::set_names(iso[lacking], names(lacking)))
}

# One country, by its number in ISO 3166 and in Comtrade: Italy, France, Norway, Switzerland, the
# USA and India. Releases and resellers differ on which they use.
twin_areas <- c("380" = "381", "250" = "251", "578" = "579", "756" = "757", "840" = "842",
                "356" = "699")

# Where a country has both of its codes among `codes`, the first gives way to the second.
join_twins <- function(codes, twins, reading) {
  joined <- twins[names(twins) %in% codes & twins %in% codes]
  if (length(joined) == 0) return(codes)
  remark(reading, sprintf("Took as one country: %s.",
                          list_some(paste(names(joined), "and", joined), 12)))
  old <- codes %in% names(joined)
  replace(codes, old, joined[codes[old]])
}

is_iso_code <- function(iso) grepl("^[A-Z]{3}$", iso)

# Comtrade's own table gives Antarctica the Antilles' code, 490 is mostly Taiwan, and 711 is South
# Africa with its customs union, until 1999.
special_areas <- c("10" = "ATA", "490" = "S19", "711" = "ZAF")

# Node names for numeric area codes. An area with no ISO code goes by its number.
area_names <- function(codes, iso, reading) {
  iso <- ifelse(is.na(iso) & is_iso_code(codes), codes, iso)
  named <- is_iso_code(iso)
  if (!any(named)) {
    remark(reading, paste("Found no ISO codes for the countries, so nodes are named by number.",
                          "Give a table of them as `countries`."), "no_countries")
    return(codes)
  }
  special <- codes %in% names(special_areas)
  iso <- replace(iso, special, special_areas[codes[special]])
  if (!all(named | special | codes %in% special_areas)) {
    remark(reading, sprintf("Named by number the areas with no known ISO code: %s.",
                            list_some(setdiff(codes[!named & !special], special_areas))),
           "no_countries")
  }
  distinct_names(ifelse(named | special, iso, codes), codes, reading)
}
