test_that("damaged JSON, WITS, OEC and SITC files give a result or a classed error", {
  skip_if_not_installed("jsonlite")
  withr::local_seed(501)
  samples <- list(
    reply.json = paste0('{"count":2,"error":"","data":',
                        jsonlite::toJSON(report(3:4 * 1e4, ref_year = 2019:2020)), "}"),
    wits.csv = c(
      paste0("Nomenclature,ReporterISO3,ProductCode,PartnerISO3,Year,TradeFlowName,TradeFlowCode,",
             "TradeValue in 1000 USD"),
      "H4,KEN,09,EGY,2019,Export,6,250.5", "H4,KEN,17,OAS,2020,Gross Imp.,1,70"
    ),
    oec.tsv = c("year\torigin\tdest\tsitc\texport_val\timport_val",
                "1970\tchl\tper\t0571\t300000.00\tNULL", "1971\tper\tchl\t6821\tNULL\t90000.00"),
    sitc.csv = c("period,reporterCode,flowCode,partnerCode,classification,cmdCode,aggrLevel,value",
                 "1990,380,M,711,S2,11,3,50000", "1991,381,X,717,S2,68,2,70000")
  )
  for (name in names(samples)) {
    expect_survives_damage(local_file(samples[[name]], name), function(path) {
      read_comtrade(path, panel = TRUE)[[1]]
    })
  }
})

test_that("damaged FAOSTAT files give a result or a classed error", {
  withr::local_seed(502)
  path <- faostat_web_file(
    "404,Kenya,800,Uganda,5922,Export value,111,Wheat,2021,2021,1000 USD,500",
    "404,Kenya,002,Africa,5622,Import value,F1944,Cereals,2021,2021,1000 USD,800",
    "800,Uganda,404,Kenya,5922,Export value,F0030,Rice,2021,2021,1000 USD,60"
  )
  expect_survives_damage(path, function(path) read_faostat(path, digits = 2, element = "value"))
  rows <- simulate_faostat_rows(600, 2011:2020, n_areas = 8, n_items = 5)
  withr::local_options(multirecip.memory_limit = 2e6)
  for (name in c("bulk.csv", "bulk.csv.gz")) {
    expect_survives_damage(write_faostat_rows(rows, file.path(new_folder(), name)), function(path) {
      read_faostat(path, 2020, element = "value")
    }, checked = endsWith(name, "gz"))
  }
})
