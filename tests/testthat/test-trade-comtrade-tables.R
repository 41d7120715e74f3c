# Weights are in the readers' default units: 10,000 US dollars for values, 1 for quantities.

wits_file <- function() {
  text_file(
    "DataJobID-1_query.csv",
    paste0("Nomenclature,ReporterISO3,ProductCode,ReporterName,PartnerISO3,PartnerName,Year,",
           "TradeFlowName,TradeFlowCode,TradeValue in 1000 USD"),
    "H4,KEN,09,Kenya,EGY,\"Egypt, Arab Rep.\",2019,Export,6,250.000",
    "H4,KEN,17,Kenya,EGY,\"Egypt, Arab Rep.\",2019,Import,5,90.000",
    "H4,KEN,10,Kenya,UGA,Uganda,2019,Import,5,40.000"
  )
}

test_that("WITS: an export is read, with its flows and its thousands of dollars", {
  expect_read_as(read_comtrade(wits_file()), c("09 KEN EGY 25", "17 EGY KEN 9", "10 UGA KEN 4"))
})

test_that("WITS: read_multiplex() never lets an import point from the reporter to the partner", {
  expect_links_or_refusal(
    read_multiplex(wits_file(), from = "ReporterISO3", to = "PartnerISO3",
                   weight = "TradeValue in 1000 USD", decimal = "."),
    c("09 KEN EGY 250", "17 EGY KEN 90", "10 UGA KEN 40"), "read_comtrade|\\bimport"
  )
})

test_that("OEC: a table of export_val and import_val, with NULL for no trade, is read", {
  # `origin` exports `export_val` to `dest`, and imports `import_val` from it, in US dollars.
  path <- text_file("year_origin_destination_hs92_4.tsv", chartr(" ", "\t", c(
    "year origin dest hs92 export_val import_val",
    "2014 chl per 0806 300000.00 NULL",
    "2014 per chl 0806 NULL 300000.00",
    "2014 chl per 2603 NULL 120000.00",
    "2014 per chl 2603 120000.00 NULL"
  )))
  found <- sorted_links(suppressMessages(read_comtrade(path)))
  expect_identical(toupper(found), c("08 CHL PER 30", "26 PER CHL 12"))
})

wits_rows <- function(...) {
  text_file("wits.csv", paste0("Nomenclature,ReporterISO3,ProductCode,PartnerISO3,Year,",
                               "TradeFlowName,TradeFlowCode,TradeValue in 1000 USD"), ...)
}

test_that("WITS: gross, net and re-exports count once, and its groups are no countries", {
  path <- wits_rows(
    "H4,KEN,09,EGY,2019,Export,6,250.125", "H4,KEN,09,EGY,2019,Gross Exp.,2,260.125",
    "H4,KEN,09,EGY,2019,Re-Export,3,10", "H4,KEN,17,OAS,2019,Gross Imp.,1,0.007",
    "H4,KEN,Total,EGY,2019,Export,6,900",
    paste0("H4,KEN,09,", c("WLD", "All", "EUN", "UNS", "BUN", "SSF", "EU27"), ",2019,Export,6,70")
  )
  expect_read_as(read_comtrade(path, unit = 1), c("09 KEN EGY 260125", "17 S19 KEN 7"))
})

test_that("WITS: the table of its web pages has only names", {
  reports <- data.frame(
    Reporter = "Kenya", TradeFlow = "Import", ProductCode = "090240", Year = 2019,
    Partner = c(" World", "Egypt, Arab Rep.", "Other Asia, nes", "Unspecified", "Philippines"),
    "Trade Value 1000USD" = c(900, 20, 30, 40, 50), check.names = FALSE
  )
  expect_read_as(read_comtrade(reports),
                 paste("09", reports$Partner[c(2, 3, 5)], "Kenya", c(2, 3, 5)))
  path <- text_file("names.csv", "Reporter,Partner,TradeFlow,ProductCode,Year,Trade Value 1000USD",
                    "Kenya,Uganda,Import,10,2019,40")
  expect_refusal(read_comtrade(c(wits_file(), path)), "code", "Kenya.*names.csv")
})

test_that("OEC: today's table and its tables in SITC are read, and mark no reporters", {
  x <- expect_read_as(read_comtrade(text_file(
    "trade.csv", "year,exporter_id,exporter_name,importer_id,hs_code,value",
    "2020,chl,Chile,per,080610,300000.5", "2020,chl,Chile,xxa,080610,70000"
  )), "08 CHL PER 30")
  expect_null(x$node_attributes)
  path <- text_file("sitc.csv", "year,origin,dest,sitc,export_val", "1970,chl,per,6821,300000")
  expect_read_as(read_comtrade(path, digits = 3), "682 CHL PER 30")
})
