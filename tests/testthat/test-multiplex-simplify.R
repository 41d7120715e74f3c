test_that("links at or above the threshold get weight 1", {
  withr::local_seed(5)
  x <- multiplex(random_link_rows(50))
  for (threshold in c(1, 30, 1e6)) {
    expect_identical(as.array(binarize(x, threshold)), (as.array(x) >= threshold) + 0)
  }
  expect_false(binarize(x)$weighted)
})

test_that("each rule agrees with the array and its transpose", {
  withr::local_seed(6)
  x <- multiplex(random_link_rows(90))
  w <- as.array(x)
  back <- unname(aperm(w, c(2, 1, 3)))
  expect_identical(as.array(symmetrize(x)), w + back)
  expect_identical(as.array(symmetrize(x, "max")), pmax(w, back))
  expect_identical(as.array(symmetrize(x, "min")), pmin(w, back))
  expect_identical(symmetrize(symmetrize(x)), symmetrize(x))
  expect_false(symmetrize(binarize(x))$weighted)
  expect_refusal(symmetrize(x, "mean"), "argument")
})
