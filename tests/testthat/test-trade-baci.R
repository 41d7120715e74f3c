baci_lines <- c("t,i,j,k,v,q", "2011,4,8,71120,104.5,   NA", "2011,4,8,071190,  12.0,1",
                "2011,8,490,711200,5000000000,1")

read_baci_lines <- function(lines, ...) {
  path <- local_file(lines, "baci.csv")
  suppressMessages(read_baci(path, ...))
}

test_that("products add up to chapters before rounding, and keep their zero", {
  x <- read_baci_lines(baci_lines)
  expect_links(x, "07 4 8 12", "71 8 490 500000000")
  expect_identical(display_layers(x), c("07 Vegetables", "71 Gems, precious metals"))
  expect_identical(read_baci_lines(baci_lines, digits = 4)$layers, c("0711", "7112"))
  expect_identical(read_baci_lines(baci_lines, digits = 6)$layers, c("071120", "071190", "711200"))
  expect_identical(chapter_labels(c("01", "27", "50", "76", "78", "87", "97")),
                   c("Live animals", "Mineral fuels", "Silk", "Aluminium", "Lead", "Road vehicles",
                     "Art and antiques"))
})

test_that("other spellings of the file give the same", {
  x <- read_baci_lines(baci_lines)
  old <- c("\"t\",\"hs6\",\"i\",\"j\",\"v\",\"q\"", "2011,\"071120\",004,008,116.5,",
           "2011,\"711200\",008,490,5e+09,")
  for (lines in list(old, chartr(",.", ";,", baci_lines), append(baci_lines, "", 2),
                     c("Year,Exporter,Importer,Product,Value,Tonnes", baci_lines[-1]),
                     c(baci_lines, "2011,4,0,71120,900,1", "2011,4,8,TOTAL,900,1"))) {
    expect_same_multiplex(read_baci_lines(lines), x)
  }
  expect_identical(read_baci_lines(c(baci_lines, "2011,4,8,9999AA,50,1"))$layers[3], "99")
})

test_that("each release's country table is understood, and codes never merge", {
  tables <- list(
    country_codes_V1.csv = c("country_code,country_name,country_iso2,country_iso3", "4,A,NA,AFG",
                             "8,B,AL,ALB", "490,\"Other Asia, nes\",,S19"),
    country_codes_V2.csv = c("country_code,iso_2digit_alpha,iso_3digit_alpha", "4,AF,AFG",
                             "8,AL,ALB",
                             "490,N/A,N/A"),
    country_code_baci96.csv = c("iso3,iso2,name_english,i", "AFG,AF,A,4", "ALB,AL,B,8")
  )
  for (name in names(tables)) {
    path <- local_file(baci_lines, "baci96_2011.csv")
    local_file(tables[[name]], name, dirname(path))
    expect_identical(suppressMessages(read_baci(path))$nodes, c("AFG", "ALB", "S19"))
  }
  x <- read_baci_lines(baci_lines, countries = data.frame(code = c(4, 8), iso3 = "BEL"))
  expect_identical(x$nodes, c("BEL_4", "BEL_8", "S19"))
  expect_refusal(read_baci_lines(baci_lines, countries = data.frame(a = 1)), "column", "countries")
})

test_that("a file, its folder and its zip agree with plain R", {
  folder <- withr::local_tempdir()
  path <- write_simulated_baci(folder, 3000, n_countries = 30, n_products = 200)
  write_simulated_baci(folder, 3000, year = 2012, n_countries = 30, n_products = 200)
  local_file("Simulated data", "Readme.txt", folder)
  x <- suppressMessages(read_baci(path, unit = 0.001))
  rows <- utils::read.csv(path)
  iso <- with(utils::read.csv(file.path(folder, "country_codes_V000000.csv")),
              stats::setNames(country_iso3, country_code))
  rows <- data.frame(layer = sprintf("%02d", rows$k %/% 10000), from = iso[as.character(rows$i)],
                     to = iso[as.character(rows$j)], weight = round(rows$v * 1000))
  expect_links(x, link_text(stats::aggregate(weight ~ layer + from + to, rows, sum)))
  for (download in c(folder, zip_folder(folder))) {
    expect_same_multiplex(read_baci(download, year = 2011, unit = 0.001), x)
    expect_refusal(read_baci(download), "several", "2011 and 2012")
    expect_refusal(read_baci(download, year = 1999), "not_in_data", "2011 and 2012")
  }
  expect_identical(read_baci(folder, 2011:2012, unit = 0.001)$weight, 2 * x$weight)
  headings <- read_baci(path, digits = 4, unit = 0.001)
  expect_identical(headings$labels, paste("Simulated heading", headings$layers))
  expect_match(read_baci(path, digits = 6, unit = 0.001)$labels, ": product [0-9]{6}$")
  file.copy(path, sub("HS96", "HS02", path))
  expect_refusal(read_baci(folder, 2011), "several", "HS02")
})

test_that("faults name their line", {
  with_line <- function(line, ...) read_baci_lines(c(baci_lines, line), ...)
  expect_refusal(with_line("2012,4,8,71120,1,1"), "several", "2011 and 2012")
  expect_links(with_line("2012,4,8,71120,10,1", year = 2012), "07 4 8 1")
  expect_refusal(with_line("2011,4,8,71120,NA,1"), "weight", "line 5 of baci.csv is missing")
  expect_refusal(with_line("2011,4,8,71120,-1,1"), "weight", "line 5 of baci.csv is negative")
  expect_refusal(with_line("2011,4,8,0711,1,1"), "code", "line 5")
  expect_refusal(with_line("2011,4,,71120,1,1"), "missing_name", "line 5")
  expect_refusal(with_line("2011,4,8,711"), "ragged_line", "line 5")
  expect_refusal(read_baci_lines("a,b,c"), "column", "BACI")
  expect_refusal(read_baci_lines(baci_lines, digits = 3), "argument", "digits")
})

test_that("a file that stops within its last field is pointed out", {
  path <- local_file(charToRaw(paste(baci_lines, collapse = "\n")), "baci.csv")
  expect_note(suppressMessages(read_baci(path)), "may be cut short")
})

test_that("a table of products labels chapters too", {
  x <- read_baci_lines(baci_lines, products = data.frame(code = c(7, 711), description = "A: b"))
  expect_identical(x$labels, c("A: b", "Gems, precious metals"))
  products <- data.frame(code = "071120", description = "Olives")
  expect_note(read_baci_lines(baci_lines, products = products), "no two-digit codes")
  expect_refusal(read_baci_lines(baci_lines, products = data.frame(a = 1)), "column", "products")
})

test_that("countries that come as ISO codes are not said to lack them", {
  expect_silent(x <- read_baci(local_file(c("t,i,j,k,v", "2011,CHL,PER,71120,10"))))
  expect_links(x, "07 CHL PER 1")
})

test_that("South Africa before 2000 is named, and Italy is one node", {
  lines <- c("t,i,j,k,v", "1997,380,711,71120,10", "1997,381,711,71190,20", "1996,381,4,71190,-1",
             "Total,,,,30")
  countries <- data.frame(code = c(380, 711), iso3 = c("ITA", "ZA1"))
  expect_links(read_baci_lines(lines, year = 1997, countries = countries), "07 ITA ZAF 3")
})
