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

test_that("the core refuses each kind of damaged link", {
  links <- list(nodes = letters[1:3], directed = TRUE, offsets = c(0L, 3L), from = c(1L, 2L, 3L),
                to = c(2L, 3L, 1L), weight = c(1, 2, 2^52))
  pairs <- list(first = 1, second = 1, directed = TRUE, multiplexity = TRUE,
                multireciprocity = FALSE)
  overlap <- function(links) cpp_overlaps(links, pairs, new_engine())$multiplexity$weighted
  expect_identical(overlap(links), 3 + 2^52)
  expect_identical(cpp_layer_weights(links), 3 + 2^52)
  for (whole in c(2^(1:53) - 1, 2^53)) {
    one <- list(offsets = 0:1, from = 1L, to = 2L, weight = whole)
    expect_identical(overlap(utils::modifyList(links, one)), whole)
  }
  damages <- c(
    lapply(c(0, -1, 0.5, 1.5, NA, NaN, Inf, 2^54, 2^53 + 2, 2^64, 1 + 2^-52, 2^(1:51) + 0.5),
           function(bad) list(weight = c(1, bad, 1))),
    lapply(c(0L, -1L, 4L, NA, 2L), function(bad) list(to = c(2L, bad, 1L))),
    lapply(c(0L, 4L, NA), function(bad) list(from = c(1L, 2L, bad))),
    list(list(from = c(2L, 1L, 3L), to = c(3L, 2L, 1L)), list(directed = FALSE),
         list(from = c(1L, 1L, 3L), to = c(2L, 2L, 1L)))
  )
  for (damage in damages) {
    expect_error(overlap(utils::modifyList(links, damage)), "out of order or out of range")
  }
})
