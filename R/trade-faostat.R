#' Read FAOSTAT's detailed trade matrix
#'
#' Reads trade in food and farm products between countries, as downloaded from FAOSTAT: long, with
#' a `Year` and a `Value` column, or wide, with a column for each year (`Y2010`, ...). Nodes are
#' named as in the file. Layers are named by item code and labelled with the item's name.
#'
#' Import and export reports are the two sides of one flow, and are reconciled by `mirror`. Totals
#' are left out and counted in `summary()`: the world, regions and unspecified areas; groups of
#' items; and "China" or rice in milled equivalent where their parts are there too.
#'
#' @param digits `NULL` for a layer for each item. FAOSTAT does not use the Harmonized System; 2, 4
#'   or 6 groups items by that many leading digits of their CPC code.
#' @param unit A positive number, in the file's own measure: the amount that counts as 1. The
#'   default is 10,000 US dollars for values, and 1 for quantities.
#' @param element `"value"` or `"quantity"`, if the data has both. `"import value"` and its like
#'   keep one side's reports.
#' @param measure A string: the entry of the `Unit` column to keep, such as `"t"`, if there are
#'   several.
#' @inheritParams read_comtrade
#' @return A directed [multiplex()], with links from exporter to importer.
#' @examples
#' # Made-up reports in FAOSTAT's wide layout.
#' reports <- data.frame(
#'   "Reporter Countries" = c("Chile", "Peru"), "Partner Countries" = c("Peru", "Chile"),
#'   "Item Code" = c(560, 572), Item = c("Grapes", "Avocados"), Element = "Export value",
#'   Unit = "1000 USD", Y2019 = c(900, 410), Y2020 = c(950, 640), check.names = FALSE
#' )
#' read_faostat(reports, year = 2020)
#' @export
read_faostat <- function(path, year = NULL, digits = NULL, unit = NULL, ..., element = NULL,
                         measure = NULL, mirror = "importer", encoding = NULL, decimal = NULL) {
  check_no_dots(...)
  if (!is.null(digits)) check_digits(digits)
  if (!is.null(unit)) check_positive(unit)
  if (!is.null(element)) check_string(element)
  if (!is.null(measure)) check_string(measure)
  mirror <- check_choice(mirror, names(mirror_rules))
  reading <- start_reading(encoding, decimal)
  tables <- open_trade_tables(
    path, is_faostat_header, "FAOSTAT columns (reporter, partner, item, element and year)",
    reading
  )
  tables <- drop_flagless_copies(tables)
  check_years(year, reading$call)
  wide_years <- unlist(lapply(tables, function(table) names(year_columns(table$header))))
  if (length(wide_years) > 0) choose_years(wide_years, year, reading)
  rows <- read_each_table(tables, function(table) read_faostat_table(table, year, reading), reading)
  if (length(rows$columns$value) == 0) raise_error("no_links", "The year's column has no values.")
  rows <- faostat_element(keep_years(rows, year, reading), element, measure, reading)
  n_rows <- length(rows$columns$value)
  measure <- rows$columns$measure[1]
  rows <- faostat_layers(drop_faostat_totals(rows, reading), digits, reading)
  rows <- drop_repeated_reports(rows, c("year", "reporter", "partner", "import", "item"), reading)
  links <- reconcile_mirrors(rows, mirror, reading)
  doubt_names(links$columns, reading)

  layers <- self_named(links$columns$layer)$ids
  labels <- if (is.null(digits)) rows$columns$item_name[match(layers, rows$columns$layer)]
  dollars <- grepl("^1000us", header_key(measure))
  trade_multiplex(links, layers, labels, unit %||% if (dollars) 10 else 1,
                  if (dollars) "thousand US dollars" else if (measure != "") measure, n_rows,
                  reading)
}

faostat_layout <- list(
  reporter = c("reportercountries", "reportercountry", "reporter"),
  partner = c("partnercountries", "partnercountry", "partner"),
  reporter_code = c("reportercountrycode", "reportercountrycodefao"),
  partner_code = c("partnercountrycode", "partnercountrycodefao"),
  item = c("itemcode", "itemcodefao"), cpc = "itemcodecpc", item_name = "item", element = "element",
  measure = "unit", year = c("year", "yearcode"), value = "value", flag = "flag"
)

# The positions of columns such as Y2010, named by year.
year_columns <- function(header) {
  keys <- header_key(header)
  found <- grep("^[xy]?(19|20)[0-9]{2}$", keys)
  rlang::set_names(found, sub("^[xy]", "", keys[found]))
}

is_faostat_header <- function(fields) {
  has <- !is.na(find_roles(fields, faostat_layout))
  all(has[c("reporter", "partner", "element")], any(has[c("item", "cpc", "item_name")])) &&
    (all(has[c("year", "value")]) || length(year_columns(fields)) > 0)
}

# The bulk download holds its table twice, once without flags.
drop_flagless_copies <- function(tables) {
  names <- tolower(vapply(tables, `[[`, "", "name"))
  tables[!sub("\\.csv", "_noflag.csv", names) %in% names[grepl("_noflag\\.csv", names)]]
}

# The files are huge, so only the chosen years are looked at closely.
read_faostat_table <- function(table, year, reading) {
  positions <- find_roles(table$header, faostat_layout)
  years <- if (is.na(positions[["value"]])) year_columns(table$header)
  if (!is.null(year)) years <- years[names(years) %in% year]
  if (is.na(positions[["value"]]) && length(years) == 0) return(NULL)
  rows <- read_columns(table, c(positions, years), reading, c(value = "double"))
  if (length(years) == 0) {
    flag <- code_column(rows$columns$flag %||% character(length(rows$columns$value)), reading$call)
    unknown <- flag %in% c("M", "O", "L") & is_blank(rows$columns$value)
    rows <- leave_out(rows, unknown, "flagged as missing", reading)
    return(faostat_reports(rows, "value", reading))
  }
  bind_rows(lapply(names(years), function(year) {
    rows <- keep_rows(rows, !is_blank(rows$columns[[year]]))
    rows$columns$year <- rep(year, length(rows$columns[[year]]))
    faostat_reports(rows, year, reading)
  }))
}

is_blank <- function(column) {
  if (is.character(column)) is.na(column) | column %in% c("", "NA") else is.na(column)
}

faostat_reports <- function(rows, value_role, reading) {
  value <- table_weights(rows, value_role, reading)
  roles <- rlang::set_names(setdiff(names(faostat_layout), c("value", "flag")))
  columns <- text_roles(rows, roles, length(value), reading)
  columns$cpc <- map_values(columns$cpc, function(code) sub("^'", "", code))
  columns$fao_item <- columns$item
  for (role in c("cpc", "item_name")) {
    columns$item[columns$item == ""] <- columns[[role]][columns$item == ""]
  }
  list(columns = c(columns, list(value = value)), place = rows$place)
}

faostat_element <- function(rows, element, measure, reading) {
  is_element <- function(name) grepl("^(im|ex)port(value|quantity)$", header_key(name))
  check_codes(rows, "element", is_element, "an import or export value or quantity", reading)
  elements <- map_values(rows$columns$element, header_key)
  rows$columns$import <- startsWith(elements, "import")
  by_side <- grepl("port", element %||% "")
  rows <- keep_one(rows, if (by_side) map_values(rows$columns$element, tolower) else
    substring(elements, 7), element, "element", "elements", reading)
  keep_one(rows, rows$columns$measure, measure, "measure", "units of measure", reading)
}

# The rows whose entry in `values` is the chosen one, or the only one.
keep_one <- function(rows, values, chosen, arg, plural, reading) {
  present <- sort(unique(values))
  keys <- sub("^1000usd$", "1000us", header_key(present))
  if (is.null(chosen) && length(unique(keys)) > 1) {
    raise_error("several", c("The data has several {plural}: {.val {present}}.",
                             i = "Choose one with {.arg {arg}}."), call = reading$call)
  }
  if (is.null(chosen)) return(rows)
  kept <- present[keys == sub("^1000usd$", "1000us", header_key(chosen))]
  if (length(kept) == 0) {
    raise_error("not_in_data", "The data has no {arg} {.val {chosen}}; it has {.val {present}}.",
                call = reading$call)
  }
  remark(reading, sprintf("Kept the %s \"%s\".", arg, kept[1]))
  keep_rows(rows, values %in% kept)
}

drop_faostat_totals <- function(rows, reading) {
  columns <- rows$columns
  areas <- unique(c(columns$reporter, columns$partner))
  groups <- grep("^(world|unspecified|total|others|european union)\\b|\\(total\\)|\\+$", areas,
                 ignore.case = TRUE, value = TRUE)
  if (any(grepl("^china\\W+mainland", areas, ignore.case = TRUE))) groups <- c(groups, "China")
  is_region <- function(code) map_values(code, function(code) grepl("^[5-9][0-9]{3,}$", code))
  grouped <- columns$reporter %in% groups | columns$partner %in% groups |
    is_region(columns$reporter_code) | is_region(columns$partner_code)
  rows <- leave_out(rows, grouped, "of the world, groups of countries or unspecified areas",
                    reading)

  # FAOSTAT numbers its groups of items from 1700 up, and gives them CPC codes such as F1882.
  columns <- rows$columns
  code <- ifelse(columns$fao_item == "", sub("^F0*|^.*", "", columns$cpc), columns$fao_item)
  total <- code %in% 1700:2999 | map_values(columns$item_name, function(name) {
    grepl("\\btotal\\b", name, ignore.case = TRUE)
  })
  rice <- map_values(columns$item_name, function(name) grepl("^rice\\b", name, ignore.case = TRUE))
  if (any(code %in% c(27:29, 31:32) | (rice & code != "30"))) total <- total | code == "30"
  if (all(total)) rows else leave_out(rows, total, "of groups of items", reading)
}

faostat_layers <- function(rows, digits, reading) {
  for (role in c("reporter", "partner", "item")) {
    check_codes(rows, role, nzchar, paste("the name of the", role), reading)
  }
  if (!is.null(digits)) check_codes(rows, "cpc", nzchar, "a CPC code, as `digits` needs", reading)
  rows$columns$layer <- if (is.null(digits)) rows$columns$item else
    substr(gsub(".", "", rows$columns$cpc, fixed = TRUE), 1, digits)
  rows
}
