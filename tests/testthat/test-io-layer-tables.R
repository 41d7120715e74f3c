matrix_files <- function(folder) {
  c(text_file("advice.csv", ",Ada,Bo,Cy", "Ada,0,3,0", "Bo,0,0,0", "Cy,1,0,0", folder = folder),
    text_file("lunch.csv", ",Cy,Bo,Ada", "Cy,0,0,0", "Bo,2,0,0", "Ada,0,0,0", folder = folder))
}

test_that("a folder of labelled matrices gives a layer for each file, aligned by name", {
  folder <- new_folder()
  matrix_files(folder)
  expect_read_as(read_multiplex(folder), c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2"))
})

test_that("several paths of labelled matrices give a layer for each file", {
  expect_read_as(read_multiplex(matrix_files(new_folder())),
               c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2"))
})

test_that("bare matrices of 0 and 1, as RSiena uses, give a layer for each file", {
  paths <- c(
    text_file("advice.dat", "0 1 0 0 0 0", "0 0 0 0 0 1", "0 0 0 0 0 0",
              "1 0 0 0 0 0", "0 0 0 0 0 0", "0 0 0 0 0 0"),
    text_file("lunch.dat", "0 0 0 0 0 0", "0 0 1 0 0 0", "0 1 0 0 0 0",
              "0 0 0 0 0 0", "0 0 0 0 0 0", "0 0 0 0 0 0")
  )
  x <- expect_read_as(read_multiplex(paths), c("advice 1 2 1", "advice 2 6 1", "advice 4 1 1",
                                             "lunch 2 3 1", "lunch 3 2 1"))
  expect_setequal(x$nodes, as.character(1:6))
})

test_that("several tables of links with no layer column give a layer for each file", {
  paths <- c(text_file("advice.csv", "from,to,weight", "Ada,Bo,3", "Cy,Ada,1"),
             text_file("lunch.csv", "from,to,weight", "Bo,Cy,2"))
  expect_read_as(read_multiplex(paths), c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2"))
})

test_that("a workbook with a matrix on each sheet gives a layer for each sheet", {
  skip_if_not_installed("openxlsx")
  skip_if_not_installed("readxl")
  people <- c("Ada", "Bo", "Cy")
  advice <- data.frame(Ada = c(0, 0, 1), Bo = c(3, 0, 0), Cy = 0, row.names = people)
  lunch <- data.frame(Ada = 0, Bo = 0, Cy = c(0, 2, 0), row.names = people)
  path <- file.path(new_folder(), "office.xlsx")
  openxlsx::write.xlsx(list(advice = advice, lunch = lunch), path, rowNames = TRUE)
  expect_read_as(read_multiplex(path), c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2"))
})

test_that("a folder may mix tables and matrices, empty layers and a table of nodes", {
  folder <- new_folder()
  matrix_files(folder)
  text_file("mail.tsv", "source\ttarget\tnote", "Ada\tDi\tlate", folder = folder)
  text_file("none.csv", "from,to", folder = folder)
  text_file("office [Nodes].csv", "Id,age", "Ed,60", "Ada,41", folder = folder)
  x <- expect_read_as(read_multiplex(zip_folder(folder)),
                      c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2", "mail Ada Di 1"))
  expect_identical(x$layers, c("advice", "lunch", "mail", "none"))
  expect_identical(node_attributes(x)[1:3, ],
                   data.frame(node = c("Ed", "Ada", "Bo"), age = c(60, 41, NA)))
})

test_that("files that have the same layers, or a unit of their own, are not added up", {
  lines <- c("layer,from,to", "a,A,B")
  expect_refusal(read_multiplex(c(text_file("2019.csv", lines), text_file("2020.csv", lines))),
                 "several", "2019.*2020")
  folder <- new_folder()
  write_multiplex(multiplex(data.frame(layer = "b", from = 1, to = 2), unit = 0.1),
                  file.path(folder, "b.csv"))
  text_file("a.csv", lines, folder = folder)
  expect_refusal(read_multiplex(folder), "several")
})

test_that("sheets may have titles and margins, and others are passed over aloud", {
  skip_if_not_installed("openxlsx")
  skip_if_not_installed("readxl")
  book <- openxlsx::buildWorkbook(list(about = data.frame(note = "A survey"),
                                       mail = data.frame(from = 7, to = 8)))
  openxlsx::addWorksheet(book, "advice")
  openxlsx::writeData(book, "advice", "Who asks whom")
  openxlsx::writeData(book, "advice", matrix(c(NA, 1.125, 3, NA), 2, dimnames = list(7:8, 7:8)),
                      startRow = 3, startCol = 2, rowNames = TRUE)
  path <- file.path(new_folder(), "office.xlsx")
  openxlsx::saveWorkbook(book, path)
  expect_message(x <- read_multiplex(path, unit = 0.125), "about.*advice")
  expect_links(x, "layer 7 8 8")
  x <- read_multiplex(path, unit = 0.125, sheet = c("mail", "advice"))
  expect_links(x, "mail 7 8 8", "advice 7 8 24", "advice 8 7 9")
})

test_that("scripts and lock files in a folder are no layers", {
  folder <- withr::local_tempdir()
  for (name in c("a.csv", "b.csv")) local_file(c("from,to", "A,B"), name, folder)
  for (name in c("clean.R", "~$a.xlsx", "desktop.ini")) local_file("x <- 1", name, folder)
  expect_links(read_multiplex(folder), "a A B 1", "b A B 1")
})
