mixed <- symmetrize(simulate_trade(14, 3, seed = 4, links = 200, skew = 1), layers = 1:2)

test_that("two undirected layers give in a mixed multiplex what they give alone", {
  alone <- quietly(coupling_test(mixed[, 1:2], method = "analytic", adjust = "none"))
  beside <- quietly(coupling_test(mixed, method = "analytic", adjust = "none"))
  columns <- c(names(value_tolerances), "p_value", "approximation_poor")
  pair_of <- function(tests, measure) {
    rows <- tests$layer1 == "P1" & tests$layer2 == "P2" & tests$measure == measure
    as.list(as.data.frame(tests)[rows, columns])
  }
  for (measure in coupling_measures) {
    expect_equal(pair_of(beside, measure), pair_of(alone, "multiplexity"), tolerance = 1e-8)
  }
  own <- beside[beside$layer1 == "P1" & beside$layer2 == "P1", ]
  expect_true(all(is.na(own$z), is.na(own$p_value), !is.na(own$note)))
})

test_that("the variance beside a directed layer is that of a sum over dyads", {
  withr::local_seed(2)
  x <- symmetrize(random_multiplex(7, 2, top = 3, shape = "dense"), "max", layers = 1)
  for (type in model_types) {
    fit <- fit_null(x, type)
    u <- fitted(fit, 1)
    d <- fitted(fit, 2)
    counts <- if (type == "binary") 0:1 else 0:150
    chances <- function(mean) {
      if (type == "binary") c(1 - mean, mean) else stats::dgeom(counts, 1 / (1 + mean))
    }
    least <- outer(counts, counts, pmin)
    dyad_variance <- function(i, j) {
      moments <- function(mean) cbind(least %*% chances(mean), least^2 %*% chances(mean))
      a <- moments(d[i, j])
      b <- moments(d[j, i])
      sum(chances(u[i, j]) * (a[, 2] + b[, 2] + 2 * a[, 1] * b[, 1])) -
        sum(chances(u[i, j]) * (a[, 1] + b[, 1]))^2
    }
    variance <- sum(mapply(dyad_variance, row(u)[upper.tri(u)], col(u)[upper.tri(u)]))
    sd <- sqrt(variance) / mean(layer_totals(x, type))
    expect_equal(multiplexity(fit, value = "sd")[1, 2], sd, tolerance = 1e-8)
    expect_equal(multireciprocity(fit, value = "sd")[1, 2], sd, tolerance = 1e-8)
  }
})

test_that("the sum over classes of nodes is the sum over dyads, for layers of any shape", {
  withr::local_seed(5)
  for (case in 1:8) {
    x <- symmetrize(random_multiplex(sample(c(5, 20, 45), 1), 3, top = 1e6), "max", layers = 2)
    if (case == 1) x <- symmetrize(simulate_trade(1100, 3, seed = 1, links = 9000), layers = 2)
    for (type in model_types) {
      parameters <- fit_null(x, type)$parameters
      shared <- function(route) {
        engine <- replace(new_engine(), "route", route)
        cpp_shared_dyad_variance(type, parameters, NULL, c(2, 2), c(1, 3), engine)
      }
      for_both_builds(expect_close(shared("auto"), shared("general"), 1e-9))
    }
  }
})

test_that("unrelated layers have a calibrated z of mean 0 and sd 1", {
  withr::local_seed(3)
  size <- stats::rlnorm(40, sdlog = 0.5)
  layers <- replicate(40, simplify = FALSE, {
    matrix(stats::rgeom(1600, 1 / (1 + 0.7 * outer(size, size))), 40)
  })
  x <- do.call(multiplex_of, c(lapply(layers[1:20], function(w) {
    w * upper.tri(w) + t(w * upper.tri(w))
  }), layers[21:40]))
  x <- symmetrize(x, "max", layers = 1:20)
  for (type in model_types) {
    z <- multiplexity(x, type, "z_calibrated")[1:20, 21:40]
    expect_lt(abs(mean(z)), 0.2)
    expect_lt(abs(stats::sd(z) - 1), 0.1)
  }
})

test_that("samples keep an undirected layer undirected", {
  links <- new_pair_job(mixed, list(), all_pairs(3), "multiplexity")$links
  shuffled <- update_multiplex(mixed, cpp_shuffle(links, FALSE, 1, new_engine()))
  expect_identical(symmetric_layers(shuffled), c(TRUE, TRUE, FALSE))
  expect_false(identical(as.array(shuffled)[, , 1], as.array(mixed)[, , 1]))
  expect_identical(apply(as.array(shuffled), c(1, 3), sum), apply(as.array(mixed), c(1, 3), sum))
  node_attributes(mixed)$age <- 1:14
  drawn <- simulate(fit_null(mixed, "weighted"), seed = 1)[[1]]
  expect_identical(symmetric_layers(drawn), c(TRUE, TRUE, FALSE))
  expect_identical(layer_directed(drawn), layer_directed(mixed))
  expect_identical(node_attributes(drawn), node_attributes(mixed))
})

test_that("an undirected layer's links count once in a glance, and it has no net exchange", {
  withr::local_seed(1)
  layers <- noisy_layers(12, 2, level = 0)
  layers[[2]] <- layers[[2]] + t(layers[[2]])
  x <- as_multiplex(as.array(do.call(multiplex_of, layers)), directed = c(TRUE, FALSE))
  tests <- coupling_test(x, "weighted", net = TRUE)
  expect_equal(glance(tests)$links, sum(layers[[1]] > 0) + sum(layers[[2]] > 0) / 2)
  expect_equal(distinct_pairs(tests)$note, c(NA, "an undirected layer"))
})
