cautions <- function(x, ...) {
  grepl("no sign of avoidance", paste(capture.output(layer_coupling(x, ...)), collapse = " "))
}

test_that("the heavy links are those that the geometric distribution finds rare", {
  trade <- simulate_trade(30, 3, seed = 1)
  fit <- fit_null(trade, "weighted")
  chances <- unlist(lapply(1:3, function(layer) {
    w <- layer_matrix(trade, layer)
    stats::pgeom(w[w > 0] - 2, 1 / (1 + fitted(fit, layer)[w > 0]), lower.tail = FALSE)
  }))
  expect_gt(sum(chances < 0.001), 10)
  expect_equal(count_heavy_links(trade, fit)$heavy, sum(chances < 0.001))
  expect_lte(count_heavy_links(trade, fit, most = 100)$links, 100)
})

test_that("draws from the model get no caution, however few their nodes", {
  for (nodes in c(6, 15, 60)) {
    for (shape in list(identity, symmetrize)) {
      fit <- fit_null(shape(simulate_trade(nodes, 3, seed = nodes)), "weighted")
      expect_false(any(vapply(simulate(fit, 5, seed = 1), cautions, NA, "weighted")))
    }
  }
})

test_that("lumpy weights get the caution, and their links alone do not", {
  reference <- load_reference()
  withr::local_seed(1)
  for (noise in list(function(mean) 2 * reference$normal_noise(mean),
                     function(mean) 1.6 * log(stats::rexp(length(mean))))) {
    x <- quietly(as_multiplex(reference$sized_world(noise, 40)(3)))
    expect_true(cautions(x))
    expect_true(cautions(x, pairs = c(1, 3)))
    expect_false(cautions(x, "binary"))
    expect_false(cautions(binarize(x), "weighted"))
  }
})

test_that("world trade gets the caution", {
  trade <- quietly(read_multiplex(shared_path("data", "wtm-2003.csv.gz"), unit = 1e4))
  expect_true(cautions(trade[, c("09", "27")], "weighted"))
})

test_that("with covariates it goes by their means", {
  withr::local_seed(1)
  distance <- as.matrix(stats::dist(matrix(stats::runif(80), 40)))
  null <- null_model(~ log(distance), dyads = list(distance = unname(distance)))
  draw <- function(noise) {
    means <- 2 * exp(noise * stats::rnorm(1600)) / pmax(distance, 0.01)^2
    matrix(stats::rgeom(1600, 1 / (1 + means)), 40)
  }
  smooth <- multiplex_of(draw(0), draw(0))
  expect_true(cautions(smooth))
  expect_false(cautions(smooth, null = null))
  expect_true(cautions(multiplex_of(draw(1.5), draw(1.5)), null = null))
  expect_draws(plot(layer_coupling(smooth, null = null), "fit"))
})
