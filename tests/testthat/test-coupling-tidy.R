test_that("glances at couplings and tests stack, with NA for what was not computed", {
  x <- simulate_trade(30, 5, seed = 1)
  tests <- suppressWarnings(coupling_test(x, "binary"))
  rows <- rbind(glance(layer_coupling(x)), glance(tests), glance(layer_coupling(symmetrize(x))))
  rescaled <- multireciprocity(x, "weighted", "rescaled")
  expect_equal(rows$weighted_multireciprocity,
               c(stats::median(rescaled[upper.tri(rescaled)]), NA, NA))
  expect_equal(rows$significant,
               c(NA, sum(tests$p_adjusted[tests$layer1 != tests$layer2] <= 0.05), NA))
  expect_equal(rows$pairs, rep(10, 3))
  expect_identical(class(tidy(tests)), "data.frame")
  expect_identical(tidy(tests)$p_value, tests$p_value)
  expect_identical(nrow(tidy(layer_coupling(x))), 60L)
})
