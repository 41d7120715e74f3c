#' Read UN Comtrade downloads, and WITS and OEC tables
#'
#' Reads Comtrade's old download (`Reporter Code`, `Trade Flow Code`, ...), today's (`reporterISO`,
#' `primaryValue`, ...), its bulk files, the JSON replies of its API and the data frame of the
#' comtradr package. Also reads the tables in which WITS (`TradeValue in 1000 USD`) and the OEC
#' (`export_val`, or `exporter_id`) pass these figures on. An import report is a link from the
#' partner to the reporter, and an export report the reverse.
#'
#' Nothing is counted twice. These are left out, and counted in `summary()`:
#' * the world, groups of countries, and other areas with no ISO code, except "Other Asia, nes"
#'   (mostly Taiwan), which is `S19`, and former countries, which go by number;
#' * `TOTAL`, codes shorter than `digits`, and codes whose chapter or heading is reported too;
#' * re-exports, re-imports and other parts of exports and imports;
#' * months, modes of transport, customs procedures and second partners beside their total;
#' * a report that comes again, or in a second revision of the product codes. The reporter's
#'   original is kept if it is marked, else the newest.
#'
#' A country with two codes, such as Italy (380 and 381), is one node.
#'
#' Large files are read in chunks, and the reports of the years asked for are added up a few
#' reporters at a time. That takes about 200 bytes a report.
#'
#' @param path A character vector of files, folders or zip archives; or a data frame.
#' @param digits How many leading digits of a product's code name its layer: 2, 4 or 6 in the
#'   Harmonized System, 1 to 5 in SITC.
#' @param unit A positive number, in US dollars: the amount that counts as 1.
#' @param mirror A string: what to take where both the importer and the exporter report a flow, once
#'   each side's products are added up to `digits`. `"importer"` or `"exporter"` takes that side's
#'   figure, `"mean"` their mean and `"max"` the larger; all four use a lone figure as it is.
#'   `"importer_only"` and `"exporter_only"` never use the other side.
#' @param countries A path or a data frame: a table of country codes and ISO codes, for a download
#'   that has only numbers. A file beside the data with `countr` in its name is found by itself.
#' @param classification `"HS"` (the Harmonized System) or `"SITC"`, if the data has both or does
#'   not say. Data that does not say is taken as HS, unless its codes cannot be.
#' @inheritParams read_baci
#' @return A directed [multiplex()], with links from exporter to importer; or a [multiplex_panel()]
#'   of them. The logical column `reporter` of [node_attributes()] tells whose own reports were
#'   read: trade between two of the others is unknown, not zero. The OEC's tables do not tell.
#' @examples
#' # Made-up reports in comtradr's layout.
#' reports <- data.frame(
#'   ref_year = 2020, reporter_iso = c("CHL", "PER", "PER"), partner_iso = c("PER", "CHL", "W00"),
#'   flow_code = c("X", "M", "M"), cmd_code = "0806", primary_value = c(9e5, 1e6, 4e6)
#' )
#' as.data.frame(read_comtrade(reports))
#' as.data.frame(read_comtrade(reports, mirror = "mean"))
#' read_comtrade(rbind(reports, transform(reports, ref_year = 2021)), panel = TRUE)
#' @export
read_comtrade <- function(path, year = NULL, digits = 2, unit = 1e4, ..., mirror = "importer",
                          countries = NULL, encoding = NULL, decimal = NULL, classification = NULL,
                          panel = FALSE) {
  check_no_dots(...)
  check_count(digits, max = 6)
  check_positive(unit)
  mirror <- check_choice(mirror, names(mirror_rules))
  if (!is.null(classification)) {
    classification <- check_choice(classification, names(classifications))
  }
  reading <- start_reading(encoding, decimal)
  sieve <- new_year_sieve(year, panel, reading)
  tables <- open_trade_tables(path, is_comtrade_header,
                              "Comtrade columns (reporter, partner, flow, commodity and value)",
                              reading)
  parts <- read_parts(tables, function(table) read_comtrade_table(table, sieve, reading),
                      c("product", comtrade_area_roles), sieve, reading)
  products <- settle_classification(parts, classification, digits, reading)
  countries <- find_countries(countries, tables[[1]]$source, reading)
  build_by_year(parts, sieve, function(parts) {
    comtrade_multiplex(parts, products, countries, mirror, unit, reading)
  }, reading)
}

comtrade_multiplex <- function(parts, products, countries, mirror, unit, reading) {
  found <- comtrade_areas(parts, countries, reading)
  rows <- sort_out_by_reporter(found$parts, found$areas$nodes, function(parts) {
    rows <- bind_rows(lapply(parts, comtrade_reports, products, reading))
    rows <- keep_countries(comtrade_flows(rows, reading), found$areas, reading)
    rows <- comtrade_products(rows, products, reading)
    code <- rows$columns$product
    first <- !duplicated(code) & nchar(code) == products$digits
    described <- rlang::set_names(rows$columns$description[first], code[first])
    c(drop_comtrade_parts(rows, reading), list(described = described))
  }, reading)
  links <- reconcile_mirrors(rows, mirror, reading)
  if (any(vapply(parts, `[[`, NA, "is_reconciled"))) links$reporters <- NULL

  layers <- sort(unique(links$columns$layer), method = "radix")
  labels <- products$labels(layers, unname(rows$described[layers]))
  trade_multiplex(links, layers, labels, unit, "US dollars", count_reports(parts), reading)
}

comtrade_reports <- function(part, products, reading) {
  roles <- setdiff(names(comtrade_layout), c("value", "thousands", "type", comtrade_area_roles))
  rows <- text_roles(part, roles, c("reporter", "partner", "value", "typed"), reading)
  columns <- rows$columns
  # The month, from a period such as 202003 or on its own. A whole year has none, or 52.
  month <- if (is.null(part$columns$period)) columns$month else columns$period
  columns$period <- map_values(month, function(text) {
    match(drop_leading_zeros(sub("^[0-9]{4}([0-9]{2})$", "\\1", text)), 1:12, 0L)
  })
  columns$by_wits <- rep(part$by_wits, length(columns$value))
  columns$system <- classification_of(columns$classification, part$classification)
  rows$columns <- columns
  rows$columns$product <- products$restore_zeros(rows, part$codes_are_numbers, reading)
  rows$columns$original <- map_values(columns$original, toupper) %in% c("TRUE", "1")
  rows$columns[c("level", "month")] <- NULL
  rows
}

comtrade_products <- function(rows, products, reading) {
  rows <- leave_out(rows, !rows$columns$system %in% c("", products$name),
                    "in another classification", reading)
  rows <- leave_out(rows, is_all_products(rows$columns$product), "of totals over all products",
                    reading)
  check_codes(rows, "product", function(code) grepl(products$pattern, code), products$code, reading)
  if (products$is_assumed) check_could_be_hs(rows, reading)
  rows$columns$product <- map_values(rows$columns$product, products$pad)
  rows$columns$layer <- map_values(rows$columns$product, function(code) {
    substr(code, 1, products$digits)
  })
  size <- nchar(rows$columns$product)
  if (all(size < products$digits)) {
    raise_error("not_in_data", c("The data has no product code of {products$digits} digits.",
                                 i = "Use {.code digits = {max(size)}}."), call = reading$call)
  }
  leave_out(rows, size < products$digits,
            sprintf("with codes of fewer than %d digits", products$digits), reading)
}

is_all_products <- function(codes) map_values(codes, toupper) %in% c("TOTAL", "ALL")
