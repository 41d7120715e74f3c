test_that("all sections are read, and links between layers counted", {
  x <- read_quietly(c(
    "# a comment", "*Vertices 4", "1 \"Node one\" 0.5", "2 \"#2\"", "*Intra", "# layer node node",
    "1 1 2 3", "*Inter", "1 1 2 0.4", "*multiplex", "2 2 2 3", "2 2 1 3"
  ), "toy.net")
  expect_links(x, "1 Node one #2 3", "2 #2 3 1")
  expect_identical(x$nodes, c("Node one", "#2", "3", "4"))
  expect_note(x, "2 links between layers")
})

test_that("a claim of a billion nodes and a foreign section are refused", {
  expect_refusal(read_lines_as(c("*Vertices 1000000000", "*Intra", "1 1 2"), "toy.net"),
                 "damaged_file", "line 1 .* 1,000,000,000 nodes")
  expect_refusal(read_lines_as(c("*Vertices 2", "*Arcs", "1 2 1"), "toy.net", "infomap"),
                 "format", "line 2")
  expect_identical(read_lines_as(c("*Intra", "1 1 1000000000"), "toy.net")$nodes,
                   c("1", "1000000000"))
})

test_that("Infomap: a line with no weight counts as 1 among lines that have one", {
  path <- text_file(
    "town.net",
    "*Vertices 3", '1 "Mill"', '2 "Quay"', '3 "Fort"',
    "*Intra", "1 1 2 4", "1 2 3", "2 3 1 6"
  )
  expect_read_as(read_multiplex(path), c("1 Mill Quay 4", "1 Quay Fort 1", "2 Fort Mill 6"))
})

test_that("Infomap: a comment may follow a number with no blank between", {
  path <- text_file(
    "town.net",
    "*Vertices 3", '1 "Mill"', '2 "Quay"', '3 "Fort"',
    "*Intra", "1 1 2 3# by barge", "1 2 3 5", "2 3 1 6"
  )
  expect_read_as(read_multiplex(path), c("1 Mill Quay 3", "1 Quay Fort 5", "2 Fort Mill 6"))
})

test_that("Infomap: a name runs from its first quotation mark to its last", {
  path <- text_file(
    "town.net",
    "*Vertices 3", '1 "The "Old" Mill"', '2 "Quay"', '3 "Fort"',
    "*Intra", "1 1 2 3", "2 3 1 6"
  )
  expect_read_as(read_multiplex(path), c('1 The "Old" Mill Quay 3', '2 Fort The "Old" Mill 6'))
})
