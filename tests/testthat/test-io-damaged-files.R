test_that("damaged files of links give a result or a classed error", {
  withr::local_seed(102)
  edges <- random_link_rows(15, n_layers = 2)
  edges$to[1] <- "\u00c9ire"
  x <- multiplex(edges, unit = 0.5)
  for (name in c(written_file_names(), "x.csv.gz", "x.csv.bz2", "x.csv.xz")) {
    path <- file.path(withr::local_tempdir(), name)
    write_multiplex(x, path)
    if (name != "x.tsv") unlink(paste0(path, ".meta"))
    expect_survives_damage(path, read_multiplex, checked = grepl("z2?$", name))
  }
  path <- local_file(iconv("Title\nlayer;from;to;weight\na;\"A\";B;1,5\nb;B;C;2\n", "UTF-8",
                           "UTF-16",
                           toRaw = TRUE)[[1]])
  expect_survives_damage(path, read_multiplex)
})

test_that("damaged trade files give a result or a classed error", {
  withr::local_seed(103)
  folder <- withr::local_tempdir()
  path <- write_simulated_baci(folder, 12, n_countries = 8, n_products = 9)
  expect_survives_damage(path, function(path) read_baci(path, digits = 4))
  expect_survives_damage(local_file(c(
    "refYear,reporterCode,reporterISO,flowCode,partnerCode,partnerISO,cmdCode,motCode,primaryValue",
    "2020,604,PER,M,152,CHL,08,0,500000", "2020,152,CHL,X,604,PER,0806,0,400000",
    "2020,152,CHL,X,0,W00,TOTAL,0,900000"
  )), read_comtrade)
  expect_survives_damage(local_file(c(
    "Reporter Countries,Partner Countries,Item Code,Item,Element,Unit,Y2019,Y2020",
    "Chile,Peru,560,Grapes,Export value,1000 USD,,900",
    "Peru,Chile,15,Wheat,Import value,1000 USD,4,70"
  )), function(path) read_faostat(path, 2020))
  expect_survives_damage(zip_folder(folder), read_baci)
})

test_that("a damaged workbook gives the true result or a classed error", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  withr::local_seed(104)
  path <- file.path(withr::local_tempdir(), "x.xlsx")
  openxlsx::write.xlsx(random_link_rows(15), path)
  expect_survives_damage(path, read_multiplex, checked = TRUE)
})
