test_that("simulated trade is seeded, labelled, and as dense and skewed as real trade", {
  x <- simulate_trade(207, 12, seed = 1)
  expect_identical(simulate_trade(207, 12, seed = 1), x)
  expect_output(print(x), "simulated")
  expect_equal(mean(layer_summary(x)$density), 0.17, tolerance = 0.02)
  expect_gt(sum(tail(sort(x$weight), length(x$weight) / 100)) / sum(x$weight), 0.5)
  expect_identical(multiplex(as.data.frame(x), nodes = x$nodes)$to, x$to)
})

test_that("layers of one planted group are more coupled, by both measures", {
  x <- simulate_trade(120, 12, seed = 2, groups = 3)
  together <- outer(attr(x, "groups"), attr(x, "groups"), "==")
  for (measure in list(multiplexity, multireciprocity)) {
    rescaled <- measure(x, value = "rescaled")
    expect_gt(mean(rescaled[together & diag(12) == 0]), mean(rescaled[!together]) + 0.015)
  }
})

test_that("the smallest and the sparse sizes work", {
  expect_length(simulate_trade(2, 1, seed = 3)$from, 1)
  x <- simulate_trade(5000, 2, seed = 3, links = 20000)
  expect_equal(length(x$from), 20000, tolerance = 1e-3)
  expect_true(all(fit_null(x, "weighted")$converged))
  expect_error(simulate_trade(1), class = "multirecip_error_argument")
  expect_error(simulate_trade(10, 2, groups = 3), class = "multirecip_error_argument")
})
