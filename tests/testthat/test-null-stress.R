test_that("random small multiplexes fit, or say that they did not, and explain every NA", {
  withr::local_seed(1)
  for (top in c(1, 1e3, 1e6, 1e9, 1e12)) {
    tally <- rowSums(replicate(60, stress_case(top)))
    expect_equal(tally[c("wrongly_converged", "unexplained")],
                 c(wrongly_converged = 0, unexplained = 0))
    if (top <= 1e6) expect_equal(tally[["failed"]] + tally[["failed_aggregate"]], 0)
  }
})
