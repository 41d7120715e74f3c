#' Read a year of BACI world trade
#'
#' BACI is CEPII's reconciled version of UN Comtrade (Gaulier and Zignago 2010): the value of each
#' six-digit product that each country sent to each other, in thousands of US dollars. The defaults
#' prepare it as Gemmetto and others (2016) did: products are added up into chapters, and each sum
#' is rounded to units of 10,000 dollars.
#'
#' Nodes get their ISO codes, and products their names, from the code tables beside the data. Where
#' there are none, nodes go by number and layers get short labels of their chapters. Layers are
#' always named by their codes.
#'
#' @param path A string: a year's file, or the folder or zip archive as downloaded.
#' @param year A whole number: the year, if there are several. More than one are added up.
#' @param digits 2, 4 or 6: layers are the chapters, the headings or the products of the Harmonized
#'   System.
#' @param unit A positive number, in the file's thousands of US dollars: what counts as 1.
#' @param countries,products A path or a data frame: the table of country or product codes, if it
#'   does not lie beside the data.
#' @inheritParams read_multiplex
#' @return A directed [multiplex()], with links from exporter to importer.
#' @examples
#' # A made-up file in BACI's layout.
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("t,i,j,k,v,q", "2011,4,8,71120,120.5,3", "2011,8,4,870321,3300,NA"), path)
#' read_baci(path, countries = data.frame(code = c(4, 8), iso3 = c("AFG", "ALB")))
#' @export
read_baci <- function(path, year = NULL, digits = 2, unit = 10, ..., countries = NULL,
                      products = NULL, encoding = NULL, decimal = NULL) {
  check_no_dots(...)
  check_digits(digits)
  check_positive(unit)
  reading <- start_reading(encoding, decimal)
  sources <- baci_sources(list_sources(path, reading), year, reading)
  rows <- keep_years(bind_rows(lapply(sources, read_baci_file, reading)), year, reading)
  n_rows <- length(rows$columns$value)
  rows <- drop_baci_totals(rows, reading)

  areas <- lapply(rows$columns[c("exporter", "importer")], encode_codes)
  codes <- baci_area_codes(areas, rows$place, reading)
  iso <- find_countries(countries, sources[[1]], reading) %||% character()
  names <- area_names(codes, unname(iso[codes]), reading)
  nodes <- sort(names, method = "radix")
  node_maps <- lapply(areas, function(area) {
    code_map(area, match(names, nodes)[match(drop_leading_zeros(area$names), codes)])
  })

  product <- encode_codes(rows$columns$product)
  groups <- substr(baci_products(product, rows$place, reading), 1, digits)
  layers <- sort(unique(groups), method = "radix")
  labels <- baci_labels(layers, products, sources[[1]], reading)
  notes <- list(rows = as.double(n_rows), measure = "thousand US dollars",
                remarks = reading$remarks)
  if (digits < 6) notes$repeated_rows <- 0
  build_multiplex(product$codes, areas$exporter$codes, areas$importer$codes, rows$columns$value,
                  nodes, layers, TRUE, unit, match_labels(labels, layers, reading$call),
                  notes = notes,
                  maps = c(list(code_map(product, match(groups, layers))), node_maps))
}

baci_layout <- list(
  year = c("t", "year"), exporter = c("i", "exporter"), importer = c("j", "importer"),
  product = c("k", "hs6", "product", "productcode"), value = c("v", "value", "tradevalue")
)

is_baci_header <- function(fields) !anyNA(find_roles(fields, baci_layout[-1]))

# The names of BACI's files tell their years, so only those that are wanted get unpacked.
baci_sources <- function(sources, year, reading) {
  keys <- source_keys(sources)
  data <- grepl("\\.(csv|tsv|xlsx)$", keys) & !grepl("countr|product|readme|zero", keys)
  if (any(data & startsWith(keys, "baci"))) data <- data & startsWith(keys, "baci")
  data <- data | !were_found(sources)
  if (!any(data)) raise_error("file", "{.arg path} holds no BACI file.", call = reading$call)
  sources <- sources[data]
  if (length(sources) == 1) return(sources)
  years <- sub("^.*(?:^|_|\\b)y?((?:19|20)[0-9]{2})(?:_v[0-9]+[a-z]?)?\\.[a-z]+$|^.*$", "\\1",
               keys[data], perl = TRUE)
  chosen <- if (all(years != "")) years %in% choose_years(years, year, reading) else TRUE
  if (any(years == "") || anyDuplicated(years[chosen])) {
    raise_error("several", c(
      "These files may hold the same trade: {.file {source_names(sources[chosen])}}.",
      i = "Give the path of one."
    ), call = reading$call)
  }
  sources[chosen]
}

read_baci_file <- function(source, reading) {
  table <- open_table(source, is_baci_header, reading)
  if (!table$found) {
    refuse_header(table, "BACI columns (t, i, j, k, v)",
                  "For another table of links, use {.fn read_multiplex}.", reading)
  }
  types <- c(year = "integer", exporter = "integer", importer = "integer", product = "integer",
             value = "double")
  rows <- read_columns(table, find_roles(table$header, baci_layout), reading, types)
  rows$columns$value <- table_weights(rows, "value", reading)
  if (table$kind == "text" && !ends_in_line_break(table$text$path)) {
    remark(reading, paste(table$name, "has no final line break, so it may be cut short."),
           "cut_short")
  }
  rows
}

# BACI has no totals of its own, but users add them.
drop_baci_totals <- function(rows, reading) {
  for (role in c("exporter", "importer")) {
    area <- rows$columns[[role]]
    if (length(small_codes(area)) == 0) {
      rows <- leave_out(rows, area == 0, "of trade with the world as a whole", reading)
    }
  }
  product <- rows$columns$product
  if (!is.character(product)) return(rows)
  leave_out(rows, map_values(product, toupper) == "TOTAL", "of totals over all products", reading)
}

baci_area_codes <- function(areas, place, reading) {
  for (area in areas) {
    refuse_code(area, !grepl("^([0-9]{1,3}|[A-Z][A-Z0-9]{2})$", area$names), "a country code",
                place, reading)
  }
  unique(drop_leading_zeros(c(areas$exporter$names, areas$importer$names)))
}

baci_products <- function(product, place, reading) {
  codes <- pad_products(product$names)
  refuse_code(product, !grepl("^(?!00)[0-9]{2}[0-9A-Z]{4}$", codes, perl = TRUE),
              "a six-digit product code", place, reading)
  codes
}

# A heading is labelled by what its first product's description has before the colon.
baci_labels <- function(layers, given, source, reading) {
  if (nchar(layers[1]) == 2) return(chapter_labels(layers))
  revision <- sub("^baci_?(hs[0-9]{2})_.*|.*", "\\1", source$key)
  table <- find_code_table(given, "products", source,
                           paste0("^product.*", revision, ".*\\.(csv|xlsx)$"), product_layout,
                           reading)
  codes <- substr(pad_products(table$code), 1, nchar(layers[1]))
  labels <- as.character(table$label)[match(layers, codes)]
  if (nchar(layers[1]) == 4) labels <- sub("[:;].*", "", labels)
  ifelse(is.na(labels) | labels == "", chapter_labels(layers), labels)
}
