#' Read UN Comtrade downloads
#'
#' Reads the old download (`Reporter Code`, `Trade Flow Code`, ...), today's (`reporterISO`,
#' `primaryValue`, ...) and the data frame of the comtradr package, for goods in the Harmonized
#' System. An import report is a link from the partner to the reporter, and an export report the
#' reverse.
#'
#' Nothing is counted twice. These are left out, and counted in `summary()`:
#' * the world, groups of countries, and other areas with no ISO code, except "Other Asia, nes"
#'   (mostly Taiwan), which is `S19`;
#' * `TOTAL`, codes shorter than `digits`, and codes whose chapter or heading is reported too;
#' * re-exports, re-imports and other parts of exports and imports;
#' * months, modes of transport, customs procedures and second partners beside their total;
#' * a report that comes again, or in a second revision of the Harmonized System. The reporter's
#'   original is kept if it is marked, else the newest.
#'
#' @param path A character vector of files, folders or zip archives; or a data frame.
#' @param unit A positive number, in US dollars: the amount that counts as 1.
#' @param mirror A string: what to take where both the importer and the exporter report a flow, once
#'   each side's products are added up to `digits`. `"importer"` or `"exporter"` takes that side's
#'   figure, `"mean"` their mean and `"max"` the larger; all four use a lone figure as it is.
#'   `"importer_only"` and `"exporter_only"` never use the other side.
#' @param countries A path or a data frame: a table of country codes and ISO codes, for a download
#'   that has only numbers. A file beside the data with `countr` in its name is found by itself.
#' @inheritParams read_baci
#' @return A directed [multiplex()], with links from exporter to importer.
#' @examples
#' # Made-up reports in comtradr's layout.
#' reports <- data.frame(
#'   ref_year = 2020, reporter_iso = c("CHL", "PER", "PER"), partner_iso = c("PER", "CHL", "W00"),
#'   flow_code = c("X", "M", "M"), cmd_code = "0806", primary_value = c(9e5, 1e6, 4e6)
#' )
#' as.data.frame(read_comtrade(reports))
#' as.data.frame(read_comtrade(reports, mirror = "mean"))
#' @export
read_comtrade <- function(path, year = NULL, digits = 2, unit = 1e4, ..., mirror = "importer",
                          countries = NULL, encoding = NULL, decimal = NULL) {
  check_no_dots(...)
  check_digits(digits)
  check_positive(unit)
  mirror <- check_choice(mirror, names(mirror_rules))
  reading <- start_reading(encoding, decimal)
  tables <- open_trade_tables(path, is_comtrade_header,
                              "Comtrade columns (reporter, partner, flow, commodity and value)",
                              reading)
  rows <- read_each_table(tables, function(table) read_comtrade_table(table, reading), reading)
  rows <- keep_years(rows, year, reading)
  n_rows <- length(rows$columns$value)
  rows <- comtrade_flows(rows, reading)
  rows <- comtrade_areas(rows, find_countries(countries, tables[[1]]$source, reading), reading)
  rows <- comtrade_products(rows, digits, reading)
  described <- rows$columns$description[nchar(rows$columns$product) == digits]
  names(described) <- rows$columns$product[nchar(rows$columns$product) == digits]
  links <- reconcile_mirrors(drop_comtrade_parts(rows, digits, reading), mirror, reading)

  layers <- sort(unique(links$columns$layer), method = "radix")
  labels <- unname(described[layers])
  labels <- ifelse(digits == 2 | is.na(labels) | labels == "", chapter_labels(layers), labels)
  trade_multiplex(links, layers, labels, unit, "US dollars", n_rows, reading)
}

comtrade_layout <- list(
  year = c("refyear", "year", "yr"), period = "period",
  reporter = c("reportercode", "rtcode"), reporter_iso = c("reporteriso", "rt3iso"),
  partner = c("partnercode", "ptcode"), partner_iso = c("partneriso", "pt3iso"),
  flow = c("flowcode", "tradeflowcode", "rgcode", "flowdesc", "tradeflow"),
  product = c("cmdcode", "commoditycode"), description = c("cmddesc", "commodity", "cmddesce"),
  value = c("primaryvalue", "tradevalueus", "tradevalueusd", "tradevalue", "value"),
  classification = c("classificationcode", "classification", "pfcode"),
  original = "isoriginalclassification",
  second_partner = c("partner2code", "2ndpartnercode", "secondpartnercode", "partner2iso"),
  customs = c("customscode", "customsproccode"), transport = c("motcode", "modeoftransportcode")
)

is_comtrade_header <- function(fields) {
  has <- !is.na(find_roles(fields, comtrade_layout))
  all(has[c("flow", "product", "value")], any(has[c("year", "period")]),
      any(has[c("reporter", "reporter_iso")]), any(has[c("partner", "partner_iso")]))
}

read_comtrade_table <- function(table, reading) {
  rows <- read_columns(table, find_roles(table$header, comtrade_layout), reading,
                       c(value = "double"))
  value <- table_weights(rows, "value", reading)
  roles <- rlang::set_names(setdiff(names(comtrade_layout), "value"))
  columns <- text_roles(rows, roles, length(value), reading)
  if (is.null(rows$columns[["year"]])) columns$year <- substr(columns$period, 1, 4)
  columns$period[nchar(columns$period) != 6] <- ""
  list(columns = c(columns, list(value = value)), place = rows$place)
}

comtrade_flows <- function(rows, reading) {
  imports <- c("1", "m", "import", "imports")
  exports <- c("2", "x", "export", "exports")
  part <- "^([34]|r[xm]|dx|fm|[mx](ip|op|if))$|^(re|domestic|foreign)(im|ex)port|port.*goods"
  check_codes(rows, "flow", function(flow) {
    header_key(flow) %in% c(imports, exports) | grepl(part, header_key(flow))
  }, "a known trade flow", reading)
  flow <- map_values(rows$columns$flow, header_key)
  rows$columns$import <- flow %in% imports
  leave_out(rows, !flow %in% c(imports, exports),
            "of re-exports, re-imports or other parts of exports and imports", reading)
}

# The world, groups of countries, and remainders such as "Areas, nes", bunkers and free zones.
comtrade_non_countries <- c(
  0, 97, 129, 221, 290, 471, 472, 473, 492, 527, 536, 568, 577, 636, 637, 697, 837, 838, 839, 849,
  879, 899, 975
)

comtrade_areas <- function(rows, table, reading) {
  for (role in c("reporter_iso", "partner_iso")) {
    check_codes(rows, role, function(iso) grepl("^([A-Z0-9_]{0,3}|N/A|NULL)$", toupper(iso)),
                "an ISO code", reading)
  }
  columns <- rows$columns
  code <- map_values(c(columns$reporter, columns$partner), drop_leading_zeros)
  iso <- map_values(c(columns$reporter_iso, columns$partner_iso), toupper)
  # Rows that give only an ISO code take the number that other rows give it.
  known <- which(code != "" & iso != "")
  code[code == ""] <- code[known][match(iso[code == ""], iso[known])]
  code[is.na(code)] <- iso[is.na(code)]
  n <- length(columns$value)
  area <- encode_codes(code)
  refuse_code(area, !grepl("^[0-9]{1,3}$", area$names) & !(area$names %in% iso & area$names != ""),
              "a country code", function(row) rows$place((row - 1) %% n + 1), reading)

  codes <- area$names
  isos <- iso[iso != ""][match(codes, code[iso != ""])]
  if (!is.null(table)) isos[is.na(isos)] <- table[codes[is.na(isos)]]
  kept <- is_comtrade_country(codes, isos)
  names <- rep(NA_character_, length(codes))
  if (any(kept)) names[kept] <- area_names(codes[kept], isos[kept], reading)
  rows$columns$reporter <- names[area$codes[seq_len(n)]]
  rows$columns$partner <- names[area$codes[n + seq_len(n)]]
  leave_out(rows, is.na(rows$columns$reporter) | is.na(rows$columns$partner),
            sprintf("of the world, groups of countries or areas with no ISO code (%s)",
                    list_some(self_named(codes[!kept])$ids, 20)), reading)
}

# An area of which nothing is known is kept.
is_comtrade_country <- function(codes, iso) {
  group <- codes %in% comtrade_non_countries | iso %in% c("WLD", "EUR")
  codes %in% c(names(special_areas), special_areas) | (!group & (is.na(iso) | is_iso_code(iso)))
}

comtrade_products <- function(rows, digits, reading) {
  check_codes(rows, "classification", function(code) grepl("^(H[0-9S].*)?$", toupper(code)),
              "a revision of the Harmonized System, the only classification that is read", reading)
  product <- map_values(rows$columns$product, toupper)
  rows <- leave_out(rows, product %in% c("TOTAL", "ALL"), "of totals over all products", reading)
  check_codes(rows, "product", function(code) grepl("^[0-9][0-9A-Z]*$", code), "a product code",
              reading)
  rows$columns$product <- map_values(rows$columns$product, pad_products)
  rows$columns$layer <- substr(rows$columns$product, 1, digits)
  coarse <- nchar(rows$columns$product) < digits
  if (all(coarse)) {
    raise_error("not_in_data", c(
      "The data has no product code of {digits} digits.",
      i = "Use {.code digits = {max(nchar(rows$columns$product))}}."
    ), call = reading$call)
  }
  leave_out(rows, coarse, sprintf("with codes of fewer than %d digits", digits), reading)
}

drop_comtrade_parts <- function(rows, digits, reading) {
  flow <- c("year", "reporter", "partner", "import")
  rows <- leave_out(rows, beside_total(rows$columns[c(flow, "layer")], rows$columns$period == ""),
                    "of months beside their year", reading)
  flow <- c(flow, "period")
  rows <- leave_out(rows, in_second_revision(rows$columns, flow),
                    "that repeat trade in another revision of the product codes", reading)
  splits <- c(second_partner = "second partners", customs = "customs procedures",
              transport = "modes of transport")
  for (k in seq_along(splits)) {
    role <- names(splits)[k]
    is_total <- rows$columns[[role]] %in% c("", "NA", "0", "0000", "C00", "W00")
    rows$columns[[role]][is_total] <- ""
    keys <- rows$columns[c(flow, "product", names(splits)[seq_len(k - 1)])]
    rows <- leave_out(rows, beside_total(keys, is_total),
                      paste("of", splits[k], "beside their total"), reading)
  }
  rows <- leave_out(rows, under_reported_code(rows$columns, flow),
                    "of products whose chapter or heading is reported too", reading)
  drop_repeated_reports(rows, c(flow, "product", names(splits)), reading)
}

# Revisions move goods between codes, so one revision serves for all of a flow's chapter.
in_second_revision <- function(columns, flow) {
  group <- row_groups(c(columns[flow], list(substr(columns$product, 1, 2))))
  best <- order(toupper(columns$original) %in% c("TRUE", "1"), columns$classification,
                decreasing = TRUE, method = "radix")
  columns$classification != columns$classification[best][match(group, group[best])]
}

under_reported_code <- function(columns, flow) {
  size <- nchar(columns$product)
  under <- logical(length(size))
  for (length in setdiff(unique(size), max(size))) {
    keys <- c(columns[flow], list(substr(columns$product, 1, length)))
    under <- under | (beside_total(keys, size == length) & size > length)
  }
  under
}
