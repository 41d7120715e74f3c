test_that("the aggregate is the sum of the layers, dense or sparse", {
  withr::local_seed(4)
  for (n_nodes in c(5, 150)) {
    x <- multiplex(random_link_rows(400, n_nodes))
    expect_identical(as.array(aggregate_layers(x))[, , "all"], rowSums(as.array(x), dims = 2))
    expect_identical(aggregate_layers(binarize(x))$from, aggregate_layers(x)$from)
  }
})

test_that("groups can be given in every way", {
  x <- multiplex(data.frame(layer = c("11", "21", "12"), from = "A", to = "B", weight = c(1, 2, 4)))
  for (by in list(c(1, 2, 1), factor(c(1, 2, 1)), c("12" = "1", "11" = "1", "21" = "2"),
                  list("1" = c("11", "12"), "2" = 2), function(name) substr(name, 1, 1))) {
    expect_identical(link_text(aggregate_layers(x, by)), c("1 A B 5", "2 A B 2"))
  }
  expect_links(aggregate_layers(x, c("p", NA, "q")), "p A B 1", "q A B 4")
  expect_true(aggregate_layers(binarize(x))$weighted)
  expect_refusal(aggregate_layers(x, 1:2), "argument", "each of the 3 layers")
  expect_refusal(aggregate_layers(x, c("12" = 1, "11" = 1, "typo" = 2)), "argument")
  expect_refusal(aggregate_layers(x, list(a = "13")), "index")
  expect_refusal(aggregate_layers(x, list(1, 2)), "argument")
})
