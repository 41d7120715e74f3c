test_that("every view comes back as the same multiplex", {
  skip_if_not_installed("Matrix")
  skip_if_not_installed("igraph")
  withr::local_seed(7)
  directed <- multiplex(random_link_rows(40), nodes = paste0("n", 9:1),
                        layers = c("03", "empty", "01", "02"))
  for (x in list(directed, symmetrize(directed), binarize(directed))) {
    expect_same_multiplex(as_multiplex(as.array(x), directed = x$directed), x)
    expect_same_multiplex(as_multiplex(as_sparse_matrices(x), directed = x$directed), x)
    expect_same_multiplex(as_multiplex(as_igraph_list(x)), x)
    expect_same_multiplex(as_multiplex(igraph::as.igraph(x)), x)
    expect_same_multiplex(
      multiplex(as.data.frame(x), directed = x$directed, nodes = x$nodes, layers = x$layers), x
    )
  }
})

test_that("an array too big for memory is refused with its size", {
  x <- multiplex(data.frame(layer = "a", from = 1, to = 2), nodes = 1:1e5)
  expect_refusal(as.array(x), "memory", "80 GB.*as_sparse_matrices")
})
