expect_like_reference <- function(tests, expected, tolerance = 0.02) {
  both <- merge(as.data.frame(tests), expected, by = c("layer1", "layer2", "type", "measure"))
  expect_equal(nrow(both), nrow(distinct_pairs(tests)))
  expect_close(both$correlation.x, both$correlation.y, tolerance, "correlations")
  expect_close(both$statistic.x, both$statistic.y, 0.2, "statistics")
  expect_between(median((both$conf_high - both$conf_low) / 3.92 / both$se), 0.95, 1.25)
}

test_that("correlations, statistics and intervals are the reference's", {
  reference <- load_reference()
  withr::local_seed(1)
  for (x in list(noisy_multiplex(70, 3, 0.3), noisy_multiplex(40, 3, 0.3, directed = FALSE))) {
    w <- as.array(x)
    expect_like_reference(coupling_test(x), rbind(reference$ref_residual_test(w, TRUE),
                                                  reference$ref_residual_test(w, FALSE)))
  }
})

test_that("with covariates and forbidden cells they are the reference's too", {
  reference <- load_reference()
  withr::local_seed(2)
  x <- noisy_multiplex(50, 3, 0.3)
  distance <- matrix(runif(2500), 50)
  for (allowed in list(outer(1:50 %% 2, 1:50 %% 2, "=="), outer(1:50 > 20, 1:50 > 20, "|"))) {
    diag(allowed) <- FALSE
    for (covariates in list(list(), list(distance = distance))) {
      null <- if (length(covariates) == 0) null_model(allowed = allowed) else
        null_model(~ distance, covariates, allowed)
      expected <- reference$ref_residual_test(as.array(x), FALSE, covariates, allowed)
      expect_like_reference(quietly(coupling_test(x, "weighted", null = null)), expected)
    }
  }
})

test_that("net exchange is the reference's", {
  reference <- load_reference()
  withr::local_seed(3)
  layers <- lapply(noisy_layers(60, 2, 0.4), function(w) w + t(w) %/% 2)
  fits <- lapply(layers, reference$ref_residuals, binary = FALSE)
  tests <- distinct_pairs(coupling_test(do.call(multiplex_of, layers), "weighted", net = TRUE))
  expected <- reference$ref_net_exchange(fits[[1]], fits[[2]])
  expect_close(tests$correlation[2], expected[["correlation"]], 0.01)
  expect_close(tests$statistic[2], expected[["statistic"]], 0.2)
  expect_close(tests$correlation[1],
               reference$ref_correlation(fits[[1]]$residual, fits[[2]]$residual), 0.01)
})

test_that("on world trade it gives the design's figures", {
  world <- quietly(read_multiplex(shared_path("data", "wtm-2003.csv.gz"), unit = 1e4))
  tests <- distinct_pairs(coupling_test(world[, c("84", "85")]))
  expect_close(tests$correlation, c(0.413, 0.206, 0.608, 0.315), 0.005)
  expect_close(tests$statistic, c(41.7, 25.8, 41.2, 25.7), 0.2)
})

test_that("the fast kernels and the route for many nodes agree with the general route", {
  withr::local_seed(4)
  cases <- list(noisy_multiplex(90, 3, 0.3), noisy_multiplex(200, 2, 0.3, 1, -5),
                noisy_multiplex(61, 3, 0.2, directed = FALSE), random_multiplex(17, 12))
  for (x in cases) {
    by_route <- function(route, net) {
      withr::with_options(list(multirecip.route = route),
                          coupling_test(x, method = "residual", net = net))
    }
    for (net in unique(c(FALSE, x$directed))) {
      general <- by_route("general", net)
      sparse <- by_route("interpolated", net)
      for_both_builds({
        fast <- by_route("direct", net)
        for (value in residual_values) expect_close(fast[[value]], general[[value]], 1e-5, value)
      })
      expect_close(sparse$correlation, general$correlation, 1e-8)
      expect_close(sparse$statistic, general$statistic, 0.01)
      expect_close(sparse$conf_low, general$conf_low, 0.001)
    }
  }
})

test_that("it holds its level on layers that no null model made", {
  withr::local_seed(5)
  worlds <- list(noisy_multiplex(60, 36), noisy_multiplex(20, 36, level = 1),
                 noisy_multiplex(60, 50, directed = FALSE))
  for (x in worlds) {
    tests <- distinct_pairs(coupling_test(x, method = "residual"))
    for (p in split(tests$p_value, tests$type)) {
      expect_between(mean(p <= 0.05), 0.03, 0.07)
      expect_lte(mean(p <= 0.001), 0.004)
    }
  }
})

test_that("layers with next to no noise share no misfit", {
  withr::local_seed(14)
  size <- qnorm(ppoints(400))
  layers <- replicate(2, matrix(rpois(400^2, exp(outer(size, size, "+") + 6)), 400), FALSE)
  x <- do.call(multiplex_of, lapply(layers, function(w) w * (row(w) != col(w))))
  expect_lt(max(abs(distinct_pairs(coupling_test(x, "weighted"))$statistic)), 3)
})

test_that("nodes fitted in classes keep their margins", {
  withr::local_seed(15)
  left <- residual_matrix(noisy_multiplex(300, 1), NULL, "binary", 1, new_engine(1))
  by_size <- rowsum(cbind(rowSums(left), colSums(left)), gl(3, 100)) / 100
  expect_lt(max(abs(by_size)), 0.02)
})

test_that("it holds its level for own reciprocity, and for symmetric layers read as directed", {
  withr::local_seed(6)
  x <- noisy_multiplex(30, 600)
  own <- layer_coupling(x, "weighted", measure = "multireciprocity", pairs = cbind(1:600, 1:600))
  expect_between(mean(coupling_test(own)$p_value <= 0.05), 0.025, 0.075)
  symmetric <- lapply(noisy_layers(50, 40), function(w) w + t(w))
  tests <- distinct_pairs(coupling_test(do.call(multiplex_of, symmetric), "weighted"))
  expect_between(mean(tests$p_value <= 0.05), 0.025, 0.075)
})

test_that("noisy copies of a reciprocal layer show no net exchange", {
  withr::local_seed(7)
  noise <- function() matrix(rnorm(1600), 40)
  copies <- unlist(recursive = FALSE, replicate(400, simplify = FALSE, {
    both_ways <- noise()
    first <- floor(exp(noise() + both_ways + t(both_ways) + 2))
    list(first, first + (runif(1600) < 0.3) * (sample(first) - first))
  }))
  pairs <- layer_coupling(do.call(multiplex_of, copies), "weighted", measure = "multireciprocity",
                          pairs = matrix(1:800, ncol = 2, byrow = TRUE))
  expect_gt(mean(coupling_test(pairs)$p_value <= 0.05), 0.95)
  expect_between(mean(coupling_test(pairs, net = TRUE)$p_value <= 0.05), 0.025, 0.075)
})

test_that("scaling a layer or renaming the nodes changes nothing", {
  withr::local_seed(8)
  layers <- noisy_layers(80, 2, 0.3)
  values <- function(...) as.list(coupling_test(multiplex_of(...)))[residual_values]
  expected <- values(layers[[1]], layers[[2]])
  expect_identical(values(50 * layers[[1]], layers[[2]]), expected)
  order <- sample(80)
  expect_equal(values(layers[[1]][order, order], layers[[2]][order, order]), expected,
               tolerance = 1e-6)
  copy <- distinct_pairs(coupling_test(multiplex_of(layers[[1]], 50 * layers[[1]])))
  expect_equal(copy$correlation[copy$measure == "multiplexity"], c(1, 1))
})

test_that("threads, chosen pairs, checkpoints and compactness change no bit", {
  x <- simulate_trade(60, 20, seed = 9)
  for (route in c("direct", "interpolated")) {
    withr::local_options(multirecip.route = route)
    run <- function(x, ...) coupling_test(x, "weighted", ...)
    tests <- run(x, threads = 1)
    expect_identical(run(x, threads = 2), tests)
    expect_identical(as.data.frame(run(x, compact = TRUE)), as.data.frame(tests))
    expect_identical(confint(run(layer_coupling(x, pairs = c(3, 17)))), confint(tests, c(3, 17)))
    folder <- withr::local_tempdir()
    expect_identical(run(x, checkpoint = folder)$statistic, tests$statistic)
    blocks <- dir(file.path(folder, "weighted-residuals"), "block", full.names = TRUE)
    unlink(blocks[1])
    saved <- file.mtime(blocks[-1])
    expect_identical(run(x, checkpoint = folder)$conf_low, tests$conf_low)
    expect_identical(file.mtime(blocks[-1]), saved)
    expect_refusal(run(x, checkpoint = folder, net = TRUE), "checkpoint", "net")
  }
})

test_that("a layer that cannot be tested gives NA with its reason", {
  withr::local_seed(10)
  good <- noisy_layers(12, 1, level = 1)[[1]]
  x <- multiplex_of(good, 0 * good, 7 - 7 * diag(12), replace(0 * good, c(2, 28), 1), 3 * good)
  tests <- coupling_test(x)
  rows <- tests[tests$layer1 == "l001" & tests$layer2 %in% x$layers[2:4], ]
  expect_true(all(is.na(rows[c(residual_values, test_values)])))
  expect_equal(rows$note[rows$measure == "multiplexity"], c(
    "empty layer", "the margins fix every cell of a layer", "too few cells to fit",
    "empty layer", "a layer is constant", "too few cells to fit"
  ))
  net <- distinct_pairs(coupling_test(x[, c(1, 5)], "weighted", net = TRUE))
  expect_equal(net$note, c(NA, "no variation is left to test"))
})

test_that("awkward layers give a value in range or a reason, and no failed fit", {
  withr::local_seed(11)
  for (n in c(2, 3, 5, 8, 14, 30, 55, 70)) {
    x <- random_multiplex(n, 12, top = sample(c(1, 100, 1e12), 1), directed = runif(1) < 0.7)
    tests <- distinct_pairs(expect_no_warning(coupling_test(x, method = "residual")))
    expect_false(any(is.na(tests[residual_values]) & is.na(tests$note)))
    expect_true(with(tests, all(-1 <= conf_low, conf_low <= correlation + 1e-12,
                                correlation <= conf_high + 1e-12, conf_high <= 1, na.rm = TRUE)))
  }
})

test_that("p-values follow the statistic on the side asked for", {
  x <- simulate_trade(30, 3, seed = 12)
  z <- coupling_test(x)$statistic
  expect_equal(coupling_test(x)$p_value, 2 * pnorm(-abs(z)))
  expect_equal(coupling_test(x, alternative = "less")$p_value, pnorm(z))
  expect_equal(coupling_test(x, alternative = "greater")$p_value, pnorm(-z))
  expect_refusal(coupling_test(symmetrize(x), net = TRUE), "undirected")
  expect_refusal(coupling_test(x, measure = "multiplexity", net = TRUE), "argument", "measure")
})

test_that("many blocks keep the route for many nodes, up to a stated number", {
  withr::local_seed(13)
  towns <- function(count, size) {
    town <- rep(seq_len(count), each = size)
    from <- sample(length(town), 8 * length(town), replace = TRUE)
    to <- (town[from] - 1) * size + sample(size, length(from), replace = TRUE)
    x <- quietly(multiplex(data.frame(layer = 1:2, from, to), nodes = seq_along(town)))
    node_attributes(x) <- data.frame(node = seq_along(town), town)
    layer_coupling(x, "binary", null = null_model(allowed = ~ same(town)))
  }
  pairs <- towns(12, 25)
  by_route <- function(route) {
    withr::with_options(list(multirecip.route = route), coupling_test(pairs))
  }
  expect_close(by_route("interpolated")$statistic, by_route("direct")$statistic, 0.01)
  expect_refusal(coupling_test(towns(most_blocks + 1, 4)), "unsupported_null", "751")
})

test_that("wide blocks need room and no checkpoint, and change no bit", {
  x <- simulate_trade(8, 800, seed = 5, links = 20000)
  run <- list(engine = new_engine(2))
  expect_equal(residual_block_size(x, NULL, run), 1280)
  expect_equal(residual_block_size(x, NULL, c(run, checkpoint = "folder")), 100)
  pairs <- layer_coupling(x, "binary", layers = c(1, 800))
  wide <- quietly(coupling_test(pairs, compact = TRUE, threads = 2))
  withr::local_options(multirecip.memory_limit = 1e9)
  expect_equal(residual_block_size(x, NULL, run), 768)
  expect_identical(quietly(coupling_test(pairs, compact = TRUE, threads = 2)), wide)
})
