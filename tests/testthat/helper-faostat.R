# Simulated rows in the layout and order of FAOSTAT's bulk file: each reporter, partner, item and
# element runs through all `years`. bench/read_faostat.R uses these too.
simulate_faostat_rows <- function(n_rows, years, n_areas = 200, n_items = 450) {
  n_flows <- ceiling(n_rows / length(years) / 2)
  size <- stats::rlnorm(n_areas)
  draw <- function(prob) sample.int(length(prob), 8 * n_flows, TRUE, prob)
  flows <- unique(data.table::data.table(reporter = draw(size), partner = draw(size),
                                         item = draw(stats::rlnorm(n_items)), side = draw(1:2)))
  flows <- as.data.frame(flows)
  flows <- flows[flows$reporter != flows$partner, ][seq_len(n_flows), ]
  flows <- lapply(flows[do.call(order, flows), ], rep, each = 2 * length(years))
  is_value <- rep_len(rep(1:2, each = length(years)), length(flows$item))
  element <- 2 * flows$side + is_value - 2
  areas <- function(side, k) {
    code <- seq_len(n_areas)
    stats::setNames(
      list(as.character(code)[k], sprintf("'%03d", 203 + code)[k],
           sprintf(c("Area %d", "Simulated area %d, Republic of")[1 + (code %% 5 == 0)], code)[k]),
      paste(side, c("Country Code", "Country Code (M49)", "Countries"))
    )
  }
  items <- 100 + seq_len(n_items)
  year <- as.character(years)[rep_len(seq_along(years), length(element))]
  list2DF(c(areas("Reporter", flows$reporter), areas("Partner", flows$partner), list(
    "Item Code" = as.character(items)[flows$item],
    "Item Code (CPC)" = sprintf("'21%03d", items)[flows$item],
    Item = sprintf("Simulated item %d, fresh", items)[flows$item],
    "Element Code" = c("5610", "5622", "5910", "5922")[element],
    Element = paste(rep(c("Import", "Export"), each = 2), c("quantity", "value"))[element],
    "Year Code" = year, Year = year, Unit = c("t", "1000 USD")[is_value],
    Value = ceiling(stats::rlnorm(length(year), 3, 2.5)), Flag = rep("A", length(year))
  )))
}

# As in the bulk file, text is in quotation marks and lines end in CRLF.
write_faostat_rows <- function(rows, path, append = FALSE) {
  data.table::fwrite(rows, path, append = append, quote = TRUE, eol = "\r\n")
  invisible(path)
}
