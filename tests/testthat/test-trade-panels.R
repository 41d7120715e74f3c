# A panel's year has the links that the year has when it is read alone.
expect_years_alike <- function(read, years) {
  panel <- suppressMessages(read(panel = TRUE))
  expect_s3_class(panel, "multiplex_panel")
  expect_named(panel, as.character(years))
  for (year in years) {
    expect_identical(sorted_links(panel[[as.character(year)]]),
                     sorted_links(suppressMessages(read(year = year))))
  }
  expect_named(suppressMessages(read(year = years[-1], panel = TRUE)), as.character(years[-1]))
  invisible(panel)
}

test_that("each reader gives a panel of its years", {
  withr::local_seed(301)
  folder <- withr::local_tempdir()
  for (year in 2011:2013) {
    write_simulated_baci(folder, year - 1900, year, n_countries = 30, n_products = 40)
  }
  expect_years_alike(function(...) read_baci(folder, ...), 2011:2013)
  joined <- local_file(unlist(lapply(list.files(folder, "^BACI", full.names = TRUE), readLines)))
  expect_years_alike(function(...) read_baci(joined, ...), 2011:2013)
  rows <- simulate_faostat_rows(600, 2018:2020, n_areas = 8, n_items = 5)
  expect_years_alike(function(...) read_faostat(rows[-(1:50), ], element = "value", ...), 2018:2020)
  wide <- data.frame(Reporter = "Chile", Partner = c("Peru", "Cuba"), Item = "Grapes", Unit = "t",
                     Element = "Export quantity", Y2018 = c(1, NA), Y2019 = 3:4, Y2020 = 5:6)
  expect_years_alike(function(...) read_faostat(wide, ...), 2018:2020)
})

test_that("a panel marks who reported in each year, and speaks of rounding once", {
  reports <- rbind(report(c(3e4, 4e4), ref_year = 2019:2020), report(2e4, "BOL", ref_year = 2018),
                   report(1, product = "09", ref_year = 2019:2020))
  panel <- expect_years_alike(function(...) read_comtrade(reports, ...), 2018:2020)
  expect_identical(panel[["2019"]]$nodes, c("BOL", "CHL", "PER"))
  expect_identical(node_attributes(panel[["2018"]])$reporter, c(TRUE, FALSE, FALSE))
  expect_identical(node_attributes(panel[["2019"]])$reporter, c(FALSE, FALSE, TRUE))
  expect_note(panel[["2019"]], "The year is 2019")
  expect_length(grep("Rounding", capture_messages(read_comtrade(reports, panel = TRUE))), 1)
  expect_refusal(read_comtrade(reports), "several", "panel = TRUE")
})

test_that("a panel needs years, and one measure", {
  path <- local_file(c("i,j,k,v", "4,8,71120,50"))
  expect_refusal(read_baci(path, panel = TRUE), "column", "year")
  reports <- data.frame(Reporter = "Chile", Partner = "Peru", Item = "Cattle", Unit = c("t", "An"),
                        Element = "Export quantity", Year = 2019:2020, Value = 5)
  expect_refusal(read_faostat(reports, panel = TRUE), "several", "t in 2019 and An in 2020")
  expect_refusal(read_faostat(reports, panel = "yes"), "argument", "panel")
})
