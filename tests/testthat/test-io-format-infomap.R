test_that("all sections are read, and links between layers counted", {
  x <- read_lines_as(c(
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
