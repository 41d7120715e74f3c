test_that("damaged files of links give a result or a classed error", {
  skip_if_not_installed("xml2")
  withr::local_seed(102)
  edges <- random_link_rows(15, n_layers = 2)
  edges$to[1] <- "\u00c9ire"
  x <- multiplex(edges, unit = 0.5)
  node_attributes(x)$age <- seq_along(x$nodes)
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

test_that("damaged matrices and lists give a result or a classed error", {
  withr::local_seed(105)
  samples <- list(
    a.csv = c("Title", ",Ada,Bo,Cy", "Ada,0,3,", "Bo,1.5,-,0", "Cy,1,0,0"),
    a.dat = c("0 1 0", "1 0 4", "2 0 0"),
    wide.csv = c("source,target,type,year,a,b", "A,B,Directed,2001,1,2", "B,C,Undirected,2001,,3"),
    a.paj = c("*Network a", "*Vertices 3 1", "1 \"A\" 0.1 0.2", "*Matrix :1 \"m\"", "1 2",
              "*Arcslist :2", "1 2 3", "*Edges", "3: 1 2 c Red", "*Vector v", "*Vertices 3", 1:3),
    a.dl = c("dl n=2 nm=2 labels embedded diagonal absent data:", "A B", "A 1", "B 2", "A 3 B 4"),
    b.dl = c("dl nr=2, nc=2 format=nl2 row labels: A B", "col labels embedded", "data:", "1 x y")
  )
  for (name in names(samples)) {
    expect_survives_damage(local_file(samples[[name]], name), read_multiplex, runs = 5)
  }
})

test_that("a damaged Stata file gives a result or a classed error", {
  skip_if_not_installed("haven")
  withr::local_seed(106)
  path <- file.path(withr::local_tempdir(), "x.dta")
  haven::write_dta(random_link_rows(15), path)
  expect_survives_damage(path, read_multiplex)
})
