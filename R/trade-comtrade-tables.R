# The tables in which Comtrade's figures come: its own, those of WITS and those of the OEC.

comtrade_layout <- list(
  year = c("refyear", "year", "yr"), period = "period", month = c("refmonth", "month"),
  reporter = c("reportercode", "rtcode"), reporter_iso = c("reporteriso", "rt3iso", "reporteriso3"),
  reporter_name = c("reporterdesc", "reportername", "reporter", "rttitle"),
  partner = c("partnercode", "ptcode"), partner_iso = c("partneriso", "pt3iso", "partneriso3"),
  partner_name = c("partnerdesc", "partnername", "partner", "pttitle"),
  flow = c("flowcode", "tradeflowcode", "rgcode"),
  flow_name = c("flowdesc", "tradeflowname", "tradeflow", "rgdesc"),
  product = c("cmdcode", "commoditycode", "productcode"),
  description = c("cmddesc", "commodity", "cmddesce", "productdescription"),
  level = c("aggrlevel", "aggregatelevel"),
  value = c("primaryvalue", "tradevalueus", "tradevalueusd", "tradevalue", "value"),
  thousands = c("tradevaluein1000usd", "tradevalue1000usd"),
  classification = c("classificationcode", "classification", "pfcode", "nomenclature",
                     "classificationsearchcode"),
  type = "typecode",
  original = "isoriginalclassification",
  second_partner = c("partner2code", "2ndpartnercode", "secondpartnercode", "partner2iso",
                     "ptcode2"),
  customs = c("customscode", "customsproccode", "cstcode"),
  transport = c("motcode", "modeoftransportcode")
)

comtrade_area_roles <- paste0(rep(c("reporter", "partner"), each = 3), c("", "_iso", "_name"))

oec_products <- c(paste0("hs", c("92", "96", "02", "07", "12", "17", "22", "code")),
                  paste0("sitc", c("", "2", "4", "rev2", "code")))

# A table is in a dialect if it has a role from each of its `needs`. Where it has `flows`, those
# columns hold the values, and a blank is no trade.
comtrade_dialects <- list(
  comtrade = list(
    layout = comtrade_layout,
    needs = list(c("year", "period"), comtrade_area_roles[1:3], comtrade_area_roles[4:6],
                 c("flow", "flow_name"), "product", c("value", "thousands"))
  ),
  oec_both_ways = list(
    layout = list(year = "year", reporter_iso = c("origin", "originid"),
                  partner_iso = c("dest", "destination", "destid", "destinationid"),
                  product = c(oec_products, paste0(oec_products, "id")), export = "exportval",
                  import = "importval"),
    needs = list("year", "reporter_iso", "partner_iso", "product", c("export", "import")),
    flows = c("export", "import")
  ),
  oec = list(
    layout = list(year = "year", reporter_iso = "exporterid", partner_iso = "importerid",
                  product = oec_products, description = "productname", export = "value"),
    needs = list("year", "reporter_iso", "partner_iso", "product", "export"), flows = "export"
  )
)

comtrade_dialect <- function(header) {
  Find(function(dialect) {
    roles <- names(which(!is.na(find_roles(header, dialect$layout))))
    all(vapply(dialect$needs, function(need) any(need %in% roles), NA))
  }, comtrade_dialects)
}

is_comtrade_header <- function(fields) !is.null(comtrade_dialect(fields))

read_comtrade_table <- function(table, sieve, reading) {
  dialect <- comtrade_dialect(table$header)
  positions <- needed_positions(find_roles(table$header, dialect$layout))
  values <- intersect(c("value", "thousands", dialect$flows), names(positions))
  rows <- read_years(table, positions, rlang::rep_named(values, "double"), sieve, reading,
                     function(rows) comtrade_values(rows, values, reading))
  product <- header_key(table$header[positions[["product"]]])
  c(rows, list(
    by_wits = identical(values, "thousands"), is_reconciled = !is.null(dialect$flows),
    classification = classification_of(product, ""),
    codes_are_numbers = is.numeric(rows$columns$product) || !all(is.na(rows$numbers$product))
  ))
}

# Names serve only where an area has no code or may be a group of WITS, and thousands only where
# there are no dollars.
needed_positions <- function(positions) {
  positions <- positions[!is.na(positions)]
  has <- function(...) any(c(...) %in% names(positions))
  spare <- c(reporter_name = has("reporter", "reporter_iso") && has("value"),
             partner_name = has("partner", "partner_iso") && has("value"), thousands = has("value"),
             month = has("period"))
  positions[!names(positions) %in% names(which(spare))]
}

comtrade_values <- function(rows, values, reading) {
  if (is.null(rows$columns[["year"]])) {
    period <- code_column(rows$columns$period, reading$call)
    rows$columns$year <- map_values(period, function(text) sub("^([0-9]{4}).*", "\\1", text))
  }
  if (!is.null(rows$columns$type)) {
    check_codes(rows, "type", function(code) code != "S", "trade in goods", reading)
    rows$columns$type <- NULL
  }
  if (values[1] %in% c("export", "import")) return(values_as_rows(rows, values, "flow", reading))
  rows <- soft_values(rows, values, reading)
  if (values == "thousands") rows$columns$value <- signif(1000 * rows$columns$value, 15)
  rows
}

# What a flow's code or name means: "import", "export", "part" (of one of those), or NA.
flow_meaning <- function(text) {
  key <- header_key(text)
  part <- "^([34]|r[xm]|dx|fm|[mx](ip|op|if))$|^(re|domestic|foreign)(im|ex)port|port.*goods"
  data.table::fcase(grepl("^(1|m|imports?|grossimp(orts?)?)$", key), "import",
                    grepl("^(2|x|exports?|grossexp(orts?)?)$", key), "export",
                    grepl(part, key), "part")
}

# WITS also has imports and exports net of re-imports and re-exports: its flows 5 and 6, which it
# names without the word "gross".
comtrade_flows <- function(rows, reading) {
  flows <- distinct_rows(rows$columns[c("flow", "flow_name", "by_wits")])
  given <- flows$columns
  net <- match(given$flow, c("5", "6")) * ifelse(given$by_wits, 1, NA)
  by_code <- ifelse(is.na(net), flow_meaning(given$flow), c("import", "export")[net])
  by_name <- flow_meaning(given$flow_name)
  meaning <- ifelse(is.na(by_code), by_name, by_code)
  column <- list(names = trimws(paste(given$flow, given$flow_name)), keys = seq_along(meaning),
                 codes = flows$codes)
  refuse_code(column, is.na(meaning), "a known trade flow", rows$place, reading)
  refuse_code(column, (by_code != by_name) %in% TRUE, "a code and a name of the same flow",
              rows$place, reading)
  is_net <- given$by_wits & !given$flow %in% c("1", "2") & !grepl("^[Gg]ross", given$flow_name)
  rows$columns[c("flow", "flow_name", "by_wits")] <- NULL
  rows$columns$import <- (meaning == "import")[flows$codes]
  rows$columns$is_net <- is_net[flows$codes]
  leave_out(rows, (meaning == "part")[flows$codes],
            "of re-exports, re-imports or other parts of exports and imports", reading)
}
