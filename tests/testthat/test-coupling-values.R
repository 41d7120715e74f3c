test_that("the relative value is 1 for a scaled copy and -1 for full avoidance", {
  withr::local_seed(1)
  w <- noisy_layers(30, 1, level = 0)[[1]]
  others <- (w == 0) * (1 - diag(30))
  x <- multiplex_of(w, 50 * w, others * (runif(900) < 0.5), pmax(others, runif(900) < 0.5))
  for (type in model_types) {
    expect_equal(unname(multiplexity(x, type, "relative")[1, 1:3]), c(1, 1, -1))
  }
  # These two cover every cell, so they could not overlap less.
  expect_equal(multiplexity(x, "binary", "relative")[1, 4], -1)
})

test_that("the relative value is the excess over the room for it", {
  for (x in list(simulate_trade(25, 4, seed = 2), symmetrize(simulate_trade(25, 4, seed = 2)))) {
    totals <- layer_totals(x, "weighted")
    half <- outer(totals, totals, "+") / 2
    expected <- half * multiplexity(x, "weighted", "expected")
    excess <- half * multiplexity(x, "weighted") - expected
    room <- ifelse(excess > 0, outer(totals, totals, pmin) - expected, expected)
    above <- upper.tri(room)
    expect_equal(multiplexity(x, "weighted", "relative")[above], (excess / room)[above])
  }
})
