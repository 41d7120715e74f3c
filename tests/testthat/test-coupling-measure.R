test_that("every value is the plain sum over the fitted means, directed or not", {
  withr::local_seed(1)
  for (directed in c(TRUE, FALSE)) {
    x <- random_multiplex(13, 19, top = 1e4, directed)
    fits <- lapply(rlang::set_names(model_types), fit_null, x = x)
    means <- lapply(fits, function(fit) lapply(rlang::set_names(x$layers), fitted, object = fit))
    w <- as.array(x)
    plain_row <- function(layer1, layer2, type, measure) {
      turn <- if (measure == "multiplexity") identity else t
      add <- function(cells) sum(cells) / if (directed) 1 else 2
      view <- function(layer) if (type == "binary") w[, , layer] > 0 else w[, , layer]
      minimum <- plain_minimum(means[[type]][[layer1]], turn(means[[type]][[layer2]]), type)
      c(add(pmin(view(layer1), turn(view(layer2)))), add(minimum$mean),
        sqrt(add(minimum$variance))) /
        add((view(layer1) + view(layer2)) / 2)
    }
    table <- subset(as.data.frame(layer_coupling(x)), layer1 != layer2)
    plain <- t(mapply(plain_row, table$layer1, table$layer2, table$type, table$measure))
    for (route in c("direct", "interpolated")) {
      withr::local_options(multirecip.route = route)
      for_both_builds({
        table <- subset(as.data.frame(layer_coupling(x)), layer1 != layer2)
        expect_close(as.matrix(table[c("observed", "expected", "sd")]), plain, 1e-10, route)
      })
    }
  }
})

test_that("awkward multiplexes agree with the reference, calibrated z included", {
  reference <- load_reference()
  withr::local_seed(2)
  for (n in c(3, 6, 11)) {
    x <- random_multiplex(n, 14, top = 1000)
    peer <- rbind(reference$ref_coupling(as.array(x), TRUE, TRUE),
                  reference$ref_coupling(as.array(x), FALSE, TRUE))
    for_both_builds({
      table <- as.data.frame(layer_coupling(x, calibrate = TRUE))
      expect_equal(table[1:4], peer[1:4])
      expect_same_values(table, peer)
    })
  }
})

test_that("the undirected calibrated z is the delta method on one parameter a node", {
  withr::local_seed(3)
  x <- multiplex_of(matrix(rgeom(196, 0.5), 14), matrix(rgeom(196, 0.4), 14), directed = FALSE)
  dyad <- which(upper.tri(diag(14)), arr.ind = TRUE)
  design <- outer(dyad[, 1], 1:14, "==") + outer(dyad[, 2], 1:14, "==")
  for (type in model_types) {
    sign <- if (type == "binary") -1 else 1
    mu <- lapply(1:2, function(k) fitted(fit_null(x, type), k)[dyad])
    e <- plain_minimum(mu[[1]], mu[[2]], type)
    effects <- sapply(mu, function(own) {
      variance <- own * (1 + sign * own)
      hat <- design %*% solve(crossprod(design, variance * design), t(design))
      slope <- if (type == "binary") e$mean * (1 - own) else e$variance
      bend <- slope * if (type == "binary") 1 - 2 * own else 1 + 2 * e$mean
      c(sum(diag(hat) * (bend - hat %*% slope * variance * (1 + 2 * sign * own))) / 2,
        slope %*% hat %*% slope)
    })
    overlap <- sum(pmin(layer_matrix(x, 1, type), layer_matrix(x, 2, type))[dyad])
    for_both_builds(expect_equal(
      multiplexity(x, type, "z_calibrated")[1, 2],
      (overlap - sum(e$mean) + sum(effects[1, ])) / sqrt(sum(e$variance) - sum(effects[2, ]))
    ))
  }
})

test_that("expected values and variances are those of Monte Carlo draws", {
  withr::local_seed(4)
  draws <- 20000
  for (directed in c(TRUE, FALSE)) {
    x <- multiplex_of(matrix(rgeom(49, 0.4), 7), matrix(rgeom(49, 0.5), 7), directed = directed)
    cell <- if (directed) diag(7) == 0 else upper.tri(diag(7))
    turned <- match(t(matrix(1:49, 7))[cell], which(cell))
    for (type in model_types) {
      w <- lapply(1:2, function(k) {
        means <- rep(fitted(fit_null(x, type), k)[cell], draws)
        matrix(if (type == "binary") rbinom(means, 1, means) else rgeom(means, 1 / (1 + means)),
               ncol = draws)
      })
      sums <- layer_coupling(x, type)$sums[[type]]
      check <- function(sums, place, other) {
        overlap <- colSums(pmin(w[[1]], other))
        expect_lt(abs(mean(overlap) - sums$expected[place]), 4 * sqrt(sums$variance[place] / draws))
        expect_equal(var(overlap), sums$variance[place], tolerance = 0.06)
      }
      check(sums$multiplexity, 2, w[[2]])
      if (directed) check(sums$multireciprocity, 2, w[[2]][turned, ])
      if (directed) check(sums$multireciprocity, 1, w[[1]][turned, ])
    }
  }
})

test_that("a layer's own reciprocity, and the aggregate's, are igraph's", {
  skip_if_not_installed("igraph")
  x <- simulate_trade(40, 5, seed = 1)
  peer <- function(w) igraph::reciprocity(igraph::graph_from_adjacency_matrix((w > 0) + 0))
  expect_equal(diag(multireciprocity(x)), apply(as.array(x), 3, peer))
  whole <- rowSums(as.array(x), dims = 2)
  expect_equal(monoplex_reciprocity(x)$observed,
               c(peer(whole), sum(pmin(whole, t(whole))) / sum(whole)))
  expect_equal(monoplex_reciprocity(x, "weighted")$rescaled,
               multireciprocity(multiplex_of(whole), "weighted", "rescaled")[[1]])
})

test_that("the order of nodes, layers and rows changes nothing", {
  withr::local_seed(5)
  x <- simulate_trade(30, 9)
  edges <- as.data.frame(x)
  y <- multiplex(edges[sample.int(nrow(edges)), ], nodes = sample(x$nodes))
  one <- layer_coupling(x, calibrate = TRUE)
  other <- layer_coupling(y, calibrate = TRUE)
  for (value in names(value_tolerances)) {
    for (type in model_types) {
      for (measure in coupling_measures) {
        expect_close(as.matrix(other, measure, type, value)[x$layers, x$layers],
                     as.matrix(one, measure, type, value), 1e-9)
      }
    }
  }
})

test_that("transposing one layer swaps the two measures", {
  withr::local_seed(6)
  a <- random_layer(15, "dense", 1e5)
  b <- random_layer(15, "hub", 1e5)
  table <- as.data.frame(layer_coupling(multiplex_of(a, b, t(b)), calibrate = TRUE))
  straight <- subset(table, layer1 == "l001" & layer2 == "l002")
  turned <- subset(table, layer1 == "l001" & layer2 == "l003")[c(2, 1, 4, 3), ]
  expect_same_values(straight, turned, scale = 0.01)
  expect_equal(multireciprocity(multiplex_of(b, t(b)), "weighted")[1, 2], 1)
})

test_that("results are the same bit for bit at any thread count and block size", {
  x <- simulate_trade(33, 41, seed = 7)
  for (route in c("direct", "interpolated")) {
    withr::local_options(multirecip.route = route)
    if (route == "interpolated") x <- x[, 1:7]
    for_both_builds({
      one <- layer_coupling(x, calibrate = TRUE, threads = 1)
      expect_identical(layer_coupling(x, calibrate = TRUE, threads = 2, block_size = 5), one)
      if (identical(Sys.getenv("NOT_CRAN"), "true")) {
        expect_identical(layer_coupling(x, calibrate = TRUE, threads = 7), one)
      }
    })
  }
})

test_that("interpolation agrees with the direct kernel where panels are full", {
  for (directed in c(TRUE, FALSE)) {
    x <- simulate_trade(900, 3, seed = 8, links = 60000)
    if (!directed) x <- symmetrize(x)
    sums <- lapply(c("direct", "interpolated"), function(route) {
      withr::with_options(list(multirecip.route = route), unlist(layer_coupling(x)$sums))
    })
    expect_close(sums[[2]], sums[[1]], 1e-11)
  }
})

test_that("one layer, or an empty one among others, works and explains its NA", {
  alone <- as.data.frame(layer_coupling(multiplex_of(hub_layer), "weighted"))
  expect_equal(alone$observed, c(1, 30 / 33))
  expect_equal(alone$note, c("a layer with itself", NA))
  expect_output(print(layer_coupling(multiplex_of(hub_layer))), "0 pairs")
  full <- 1 - diag(4)
  coupling <- layer_coupling(multiplex_of(hub_layer, 0 * full, full, full), "binary")
  table <- subset(as.data.frame(coupling), measure == "multiplexity" & layer1 != layer2)
  expect_equal(table$observed, c(0, 18 / 21, 0, 18 / 21, 0, 1))
  expect_equal(table$note[c(1, 2, 6)], c("empty layer", NA, "the margins fix the overlap"))
  expect_true(is.na(table$rescaled[6]))
  expect_false(any(is.nan(as.matrix(table[5:9]))))
  expect_output(print(coupling), "z is NA for up to 4 pairs")
})

test_that("defaults follow the input, and only what is asked for is computed", {
  x <- simulate_trade(20, 3, seed = 9)
  expect_equal(types_of(layer_coupling(binarize(x))), "binary")
  expect_equal(types_of(layer_coupling(fit_null(x, "weighted"))), "weighted")
  expect_equal(multiplexity(fit_null(x, "weighted")), multiplexity(x, "weighted"))
  part <- layer_coupling(x, "binary", measure = "multiplexity")
  expect_equal(multireciprocity(part, "weighted", "z"), multireciprocity(x, "weighted", "z"))
  expect_error(multiplexity(part, value = "p_value"), class = "multirecip_error_not_tested")
  expect_error(layer_coupling(x, calibrated = TRUE), class = "multirecip_error_argument")
  expect_error(layer_coupling(as.data.frame(x)), class = "multirecip_error_argument")
})

test_that("undirected layers have no multireciprocity, and say why", {
  x <- symmetrize(simulate_trade(20, 3, seed = 10))
  expect_equal(unique(as.data.frame(layer_coupling(x))$measure), "multiplexity")
  expect_error(multireciprocity(x), "both ways", class = "multirecip_error_undirected")
  expect_error(monoplex_reciprocity(x), class = "multirecip_error_undirected")
})

test_that("printing fits a screen and names the strongest pair", {
  coupling <- layer_coupling(simulate_trade(40, 30, seed = 11))
  lines <- capture.output(print(coupling))
  expect_lte(length(lines), 26)
  expect_lte(max(nchar(lines)), 80)
  rescaled <- multiplexity(coupling, value = "rescaled") - diag(30)
  best <- rownames(which(rescaled == max(rescaled), arr.ind = TRUE))
  expect_match(lines, paste0("^binary multiplexity +", best[2], ".*& ", best[1]), all = FALSE)
  expect_match(lines, "simulated", all = FALSE)
})

test_that("a job too large for memory is refused before it starts", {
  x <- simulate_trade(10, 400, seed = 12)
  withr::local_options(multirecip.memory_limit = 1e7)
  expect_error(layer_coupling(x), "top", class = "multirecip_error_memory")
  expect_s3_class(layer_coupling(x, layers = 1), "layer_coupling")
})

test_that("threads can be used inside a fork after they were used outside it", {
  skip_on_os("windows")
  x <- simulate_trade(30, 12, seed = 13)
  here <- layer_coupling(x, threads = 2)
  forked <- parallel::mclapply(1:2, function(k) layer_coupling(x, threads = 2), mc.cores = 2)
  expect_identical(forked, list(here, here))
})
