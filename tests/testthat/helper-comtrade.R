# Made-up reports in comtradr's layout.
report <- function(value, reporter = "PER", partner = "CHL", flow = "M", product = "08", ...) {
  columns <- list(ref_year = 2020, period = "2020", reporter_iso = reporter, partner_iso = partner,
                  flow_code = flow, cmd_code = product, primary_value = value, partner2code = 0,
                  customs_code = "C00", mot_code = 0, classification_code = "H5")
  as.data.frame(utils::modifyList(columns, list(...)))
}

read_reports <- function(..., digits = 2, mirror = "importer", classification = NULL) {
  read_comtrade(rbind(...), digits = digits, unit = 1, mirror = mirror,
                classification = classification)
}
