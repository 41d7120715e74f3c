test_that("a table of pairs with a numeric column for each layer is read", {
  path <- text_file(
    "pairs.csv",
    "from,to,advice,lunch,email",
    "Ada,Bo,3,0,7",
    "Bo,Cy,0,2,0",
    "Cy,Ada,1,0,4"
  )
  expect_read_as(read_multiplex(path), c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2",
                                       "email Ada Bo 7", "email Cy Ada 4"))
})

test_that("columns that may be something else are asked about, and can be named", {
  for (lines in list(c("from,to,kind,euros", "A,B,1,5"), c("from,to,trade,distw", "A,B,1,5"),
                     c("from,to,p,q", "A,B,1,5", "A,B,2,6"), c("from,to,p,q", "A,B,1,ten"))) {
    expect_refusal(read_lines_as(lines), "column", "name them all with `layer`")
  }
  lines <- c("from;to;dist;p;q;none", "A;B;90;1,5;;0", "B;A;90;NA;TRUE;0")
  x <- read_quietly(lines, layer = c("q", "p", "none"), unit = 0.5)
  expect_links(x, "p A B 3", "q B A 2")
  expect_identical(x$layers, c("q", "p", "none"))
  expect_links(suppressMessages(as_multiplex(
    data.frame(from = "A", to = "B", layer1 = 1, layer2 = 2, layer3 = 3)
  )), "layer1 A B 1", "layer2 A B 2", "layer3 A B 3")
})
