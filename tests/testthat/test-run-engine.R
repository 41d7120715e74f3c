test_that("threads follow RcppParallel's option, and keep to two in CRAN's checks", {
  threads <- function(chosen, limited) {
    withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = chosen, `_R_CHECK_LIMIT_CORES_` = limited)
    default_threads(cores = 16)
  }
  expect_equal(threads(NA, NA), 16)
  expect_equal(threads(NA, "false"), 16)
  expect_equal(threads(NA, "TRUE"), 2)
  expect_equal(threads("5", NA), 5)
})
