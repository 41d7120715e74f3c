mean_of_draws <- function(draws) Reduce(`+`, lapply(draws, layer_matrix, layer = 1)) / length(draws)

test_that("each cell is drawn with its fitted mean, in dense, sparse and forced layers", {
  withr::local_seed(1)
  for (shape in c("dense", "sparse", "hub", "nested")) {
    for (type in model_types) {
      x <- random_multiplex(24, 1, top = 20, directed = shape != "hub", shape = shape)
      fit <- fit_null(x, type)
      means <- unname(fitted(fit))
      variance <- means * if (type == "binary") 1 - means else 1 + means
      drawn <- mean_of_draws(simulate(fit, 600))
      expect_equal(drawn[variance == 0], means[variance == 0])
      z <- ((drawn - means) / sqrt(variance / 600))[variance > 0.01]
      if (length(z) < 50) next
      expect_lt(abs(mean(z)), 4 * sqrt(2 / length(z)))
      expect_equal(sd(z), 1, tolerance = 0.25)
    }
  }
})

test_that("draws are geometric up to means of 1e12, down to the last digit", {
  for (mean in c(3, 1e5, 1e12)) {
    fit <- fit_null(multiplex_of(matrix(mean, 40, 40)), "weighted")
    w <- unlist(lapply(simulate(fit, 20, seed = 2), function(x) layer_matrix(x, 1)[diag(40) == 0]))
    cuts <- c(-1, unique(qgeom(1:19 / 20, 1 / (1 + mean))), Inf)
    expect_gt(chisq.test(table(cut(w, cuts)), p = diff(pgeom(cuts, 1 / (1 + mean))))$p.value, 1e-3)
    if (mean > 3) expect_gt(chisq.test(table(w %% 64))$p.value, 1e-3)
  }
})

test_that("draws obey the seed, not the threads, and keep every node", {
  x <- multiplex(as.data.frame(simulate_trade(12, 5, seed = 3)),
                 nodes = c(sprintf("C%02d", 1:12), "alone"))
  fit <- fit_null(x, "weighted")
  draws <- withr::with_seed(4, simulate(fit, 3, threads = 1))
  withr::local_seed(5)
  state <- .Random.seed
  expect_identical(simulate(fit, 3, seed = 4, threads = 2), draws)
  expect_identical(.Random.seed, state)
  expect_false(identical(draws[[1]], draws[[2]]))
  expect_equal(draws[[1]]$nodes, x$nodes)
  expect_true(draws[[1]]$simulated)
})
