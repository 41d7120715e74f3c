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

# From three threads on, RcppParallel's back end starts the helpers.
test_that("each kind of job gives the same bits on one thread, on two and on five", {
  skip_on_cran()
  x <- simulate_trade(30, 13, seed = 15)
  gravity <- null_model(~ gap, dyads = list(gap = abs(outer(1:30, 1:30, "-"))))
  run <- function(threads) {
    pairs <- layer_coupling(x, calibrate = TRUE, threads = threads)
    list(pairs, layer_coupling(x, null = gravity, threads = threads),
         coupling_test(pairs, threads = threads),
         suppressWarnings(coupling_test(pairs, method = "exact", samples = 19, seed = 1,
                                        threads = threads)),
         simulate(fit_null(x, "weighted", threads = threads), 3, seed = 1, threads = threads),
         export_advantage(x, "entropy", threads = threads))
  }
  one <- run(1)
  for (threads in c(2, 5)) expect_identical(run(threads), one)
})

test_that("an error in R while the core runs stops the work, and leaves the core usable", {
  skip_on_cran()
  x <- simulate_trade(600, 24, seed = 14, links = 1e6)
  model <- fit_layers(x, "weighted", new_engine())
  job <- new_pair_job(x, list(weighted = model), all_pairs(24), coupling_measures, calibrate = TRUE)
  for (threads in c(1, 2, 5)) {
    engine <- with_tick(new_engine(threads),
                        function(share) rlang::abort("enough", class = "stopped"))
    expect_error(run_pair_job(job, engine), class = "stopped")
  }
  expect_identical(fit_layers(x, "weighted", new_engine(5)), model)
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

test_that("a damaged link is refused wherever it stands in its layer", {
  pairs <- list(first = 1, second = 1, directed = TRUE, multiplexity = TRUE,
                multireciprocity = FALSE)
  engine <- new_engine(1)
  refused <- function(links) {
    tryCatch(is.null(cpp_overlaps(links, pairs, engine)),
             error = function(error) grepl("out of order or out of range", conditionMessage(error)))
  }
  ends <- utils::combn(6L, 2)
  for (directed in c(TRUE, FALSE)) {
    for (size in 9:12) {
      links <- list(nodes = letters[1:6], directed = directed, offsets = c(0L, size),
                    from = ends[1, 1:size], to = ends[2, 1:size],
                    weight = rep_len(c(1, 2^52 - 1, 2^52 + 1, 2^53, 7), size))
      expect_false(refused(links))
      for (k in seq_len(size)) {
        set <- function(...) utils::modifyList(links, Map(replace, links[...names()], k, list(...)))
        damaged <- c(
          lapply(c(0, -3, 1.5, NA, Inf, 2^53 + 2, 2^51 + 0.5), function(bad) set(weight = bad)),
          lapply(c(0L, 7L, NA, links$from[k]), function(bad) set(to = bad)),
          lapply(c(0L, 7L, NA), function(bad) set(from = bad)),
          if (k > 1) list(set(from = links$from[k - 1], to = links$to[k - 1])),
          if (k > 2) list(set(from = 1L, to = 2L)),
          if (!directed) list(set(from = links$to[k], to = links$from[k]))
        )
        expect_equal(vapply(damaged, refused, NA), rep(TRUE, length(damaged)))
      }
    }
  }
})
