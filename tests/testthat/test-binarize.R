test_that("links at or above the threshold get weight 1", {
  withr::local_seed(5)
  x <- multiplex(random_link_rows(50))
  for (threshold in c(1, 30, 1e6)) {
    expect_identical(as.array(binarize(x, threshold)), (as.array(x) >= threshold) + 0)
  }
  expect_false(binarize(x)$weighted)
})
