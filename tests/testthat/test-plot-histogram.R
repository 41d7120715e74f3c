test_that("bars count the pairs of different layers, and none straddles zero", {
  pairs <- layer_coupling(simulate_trade(25, 12, seed = 1, shared = 0, grouped = 0), "weighted")
  for (value in c("rescaled", "z")) {
    values <- multireciprocity(pairs, value = value)
    values <- values[upper.tri(values)]
    bars <- plot(pairs, "histogram", measure = "multireciprocity", value = value)$data
    expect_equal(bars$pairs,
                 mapply(function(a, b) sum(values >= a & values < b), bars$from, bars$to))
    expect_equal(sum(bars$pairs), 66)
    expect_false(any(bars$from < 0 & bars$to > 0))
  }
  wide <- count_in_bins(c(-5, 1, 1, 3000), squeezed = TRUE)
  expect_true(all(wide$from <= c(-5, 1, 3000) & wide$to >= c(-5, 1, 3000)))
})

test_that("the dashed line is the monoplex reciprocity, on multireciprocity alone", {
  pairs <- layer_coupling(simulate_trade(25, 4, seed = 1))
  for (value in c("observed", "rescaled")) {
    lines <- drawn(plot(pairs, "histogram", value = value), "GeomVline")
    expect_equal(lines$xintercept, monoplex_reciprocity(pairs)[[value]])
    expect_equal(as.integer(lines$PANEL), c(2, 4))
  }
  expect_null(drawn(plot(pairs, "histogram", measure = "multiplexity"), "GeomVline"))
})

test_that("the solid part of a test's bars counts the significant pairs", {
  tests <- coupling_test(separate_groups(), "binary", measure = "multiplexity")
  rows <- subset(as.data.frame(tests), layer1 != layer2 & p_adjusted <= 0.05)
  figure <- plot(tests, "histogram", value = "correlation")
  bars <- figure$data
  expect_equal(bars$marked, mapply(function(a, b) sum(rows$correlation >= a & rows$correlation < b),
                                   bars$from, bars$to))
  expect_true(sum(bars$marked) %in% 9:12 && sum(bars$pairs) == 36)
  expect_draws(figure)
})
