test_that("a name past the limit is refused by its place, and one at the limit is sorted", {
  long <- paste0(strrep("x", 1e6), 1:2)
  edges <- data.frame(layer = "a", from = c("p", long), to = "q")
  expect_refusal(multiplex(edges), "limit", "source in row 2 has 1,000,001 bytes")
  expect_refusal(as_multiplex(edges), "limit", "source in row 2")
  expect_refusal(as_multiplex(list(a = edges[2:3])), "limit", "row 2 of layer")
  expect_refusal(multiplex(edges[1, ], nodes = c("p", "q", long)), "limit", "place 3 of the nodes")
  expect_refusal(multiplex(edges[1, ], labels = long[1]), "limit", "label 1")
  expect_refusal(as_multiplex(matrix(1, 2, 2, dimnames = list(long, long))), "limit", "row")
  longest <- paste0(strrep("x", max_name_bytes - 1), 2:1)
  x <- multiplex(data.frame(layer = "a", from = longest[1], to = longest[2]))
  expect_identical(x$nodes, rev(longest))
})

test_that("too many nodes, layers or rows are refused before they are made", {
  edges <- data.frame(layer = 1, from = 1, to = 2)
  expect_refusal(multiplex(edges, nodes = 1:1e9), "limit", "1,000,000,000 nodes")
  expect_refusal(multiplex(edges, layers = 1:2e6), "limit", "2,000,000 layers")
  withr::local_options(multirecip.memory_limit = 1e5)
  expect_refusal(multiplex(data.frame(layer = 1, from = 1:1e4, to = 0)), "memory", "10,000 rows")
  expect_refusal(as_multiplex(matrix(0, 100, 100)), "memory", "100 x 100")
  skip_if_not_installed("Matrix")
  vast <- Matrix::sparseMatrix(1, 2, dims = c(1e9, 1e9), repr = "T")
  expect_refusal(as_multiplex(vast), "limit", "nodes")
})

test_that("a refusal says what is in the argument, not only its type", {
  x <- multiplex(data.frame(layer = "a", from = 1, to = 2))
  expect_refusal(refuse_argument(x, "a multiplex with weights", "x", NULL), "argument",
                 "1 directed layer, 1 link and no weights")
  expect_refusal(aggregate_layers(x, list(1)), "argument", "a list of 1 element \\(0 named\\)")
  expect_refusal(multiplex(as.data.frame(x), labels = c("{p}", "q")), "argument",
                 "of 2 values \\(\\{p\\}, q\\)")
  expect_lt(nchar(said(result_or_error(binarize(strrep("x", 1e6))))), 200)
})
