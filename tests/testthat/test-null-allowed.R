test_that("blocks are found however they are given", {
  withr::local_seed(1)
  case <- gravity_case(12, 2)
  x <- case$x
  same <- outer(case$region, case$region, "==")
  named <- `dimnames<-`(same, list(x$nodes, x$nodes))[12:1, 12:1]
  pairs <- function(at) data.frame(from = x$nodes[row(same)[at]], to = x$nodes[col(same)[at]])
  wanted <- null_design(x, null_model(allowed = ~ same(region)))
  expect_identical(wanted$row_group, case$region)
  for (allowed in list(same, named, pairs(same), pairs(same & upper.tri(same)),
                       ~ absdiff(region) < 1)) {
    expect_identical(null_design(x, null_model(allowed = allowed)), wanted)
  }
  expect_identical(null_design(x, null_model(allowed = ~ near, dyads = list(near = same))), wanted)
  expect_named(null_design(x, null_model(allowed = ~ !same(side))), names(wanted))
  expect_named(null_design(x, null_model(allowed = ~ either(side))), c("means", "mask"))
  expect_null(null_design(x, null_model(allowed = same | TRUE)))
})

test_that("any allowed cells give the reference's fits and measures", {
  reference <- load_reference()
  withr::local_seed(2)
  for (k in 1:12) {
    n <- sample(8:14, 1)
    directed <- k %% 3 > 0
    x <- random_multiplex(n, 2, 50, directed, sample(c("dense", "hub", "nested"), 1))
    town <- sample.int(3, n, TRUE)
    noise <- matrix(stats::runif(n^2), n)
    allowed <- list(
      outer(town, town, "=="), outer(town == 1, town == 1, "!="), noise + t(noise) < 1.4,
      if (directed) outer(town, sample(town), "==") else outer(town > 1, town > 1, "|")
    )[[k %% 4 + 1]] & !diag(n)
    coupling <- quietly(layer_coupling(x, null = null_model(allowed = allowed)))
    w <- as.array(x)
    for (type in model_types) {
      fits <- lapply(1:2, function(m) reference$ref_fit(w[, , m], type == "binary", allowed))
      fit <- fit_null(coupling, type)
      expect_close(unname(fitted(fit, 1)), unname(fits[[1]]$mean), 1e-7)
      expect_equal(summary(fit)$free_cells[1], sum(fits[[1]]$free) / (2 - directed))
      expect_equal(summary(fit)$log_likelihood[1], fits[[1]]$log_likelihood / (2 - directed))
      expect_lt(max(abs(residuals(fit)$residual)), 1e-7)
      if (directed) {
        expect_reference_coupling(coupling, type, fits, reference, 1e-6)
      } else {
        least <- plain_minimum(fits[[1]]$mean, fits[[2]]$mean, type)
        sums <- coupling$sums[[type]]$multiplexity
        expect_equal(c(sums$expected[2], sums$variance[2]), unname(sapply(least, sum)) / 2)
      }
    }
  }
})

test_that("blocks keep the route for many nodes", {
  withr::local_seed(3)
  n <- 8000
  town <- rep_len(1:2, n)
  edges <- data.frame(layer = c("a", "b"), from = sample.int(n, 3000, TRUE))
  edges$to <- (edges$from + 2 * sample.int(n / 4, 3000, TRUE) - 1) %% n + 1
  x <- multiplex(edges, nodes = seq_len(n))
  node_attributes(x) <- data.frame(node = x$nodes, town = town)
  withr::local_options(multirecip.memory_limit = 5e7)
  coupling <- layer_coupling(x, "binary", null = null_model(allowed = ~ same(town)))
  by_town <- lapply(1:2, function(k) layer_coupling(x[town == k, ], "binary")$sums)
  expect_equal(coupling$sums, map_leaves(`+`, by_town[[1]], by_town[[2]]))
  draw <- simulate(fit_null(coupling), seed = 1)[[1]]
  expect_identical(town[draw$from], town[draw$to])
  expect_equal(length(draw$from), 3000, tolerance = 0.1)
  for (null in list(null_model(~ same(town)), null_model(means = "poisson"),
                    null_model(allowed = ~ either(town == 1)))) {
    expect_error(fit_null(x, "weighted", null = null), class = "multirecip_error_memory")
  }
})

test_that("links in other cells are left out, said so, and come back under another null", {
  withr::local_seed(4)
  case <- gravity_case(15, 3)
  x <- case$x
  crossing <- sum(case$region[x$from] != case$region[x$to])
  expect_message(coupling <- layer_coupling(x, null = null_model(allowed = ~ same(region))),
                 paste("Left out", crossing, "of"), class = "multirecip_message_left_out")
  expect_identical(as.array(coupling$multiplex),
                   as.array(x) * c(outer(case$region, case$region, "==")))
  expect_silent(layer_coupling(coupling))
  expect_identical(layer_coupling(coupling, null = null_model()), layer_coupling(x))
})

test_that("a bipartite multiplex allows only cells between its sides, unless told otherwise", {
  reference <- load_reference()
  withr::local_seed(5)
  side <- rep(c(FALSE, TRUE), c(6, 9))
  between <- outer(side, side, "!=")
  layers <- replicate(2, between * matrix(stats::rpois(225, 1), 15), simplify = FALSE)
  plain <- do.call(multiplex_of, layers)
  x <- update_multiplex(plain, list(sides = side))
  coupling <- layer_coupling(x)
  for (type in model_types) {
    fits <- lapply(layers, reference$ref_fit, type == "binary", between)
    expect_reference_coupling(coupling, type, fits, reference)
  }
  expect_match(describe_null(coupling$null), "between the two sides")
  expect_identical(multiplexity(x, value = "z"), multiplexity(coupling, value = "z"))
  expect_identical(layer_coupling(x, null = null_model(allowed = TRUE))$sums,
                   layer_coupling(plain)$sums)
})

test_that("layers that run from one side to the other keep every test method", {
  withr::local_seed(6)
  side <- rep(c(FALSE, TRUE), c(6, 9))
  layers <- replicate(2, outer(!side, side) * matrix(stats::rpois(225, 1), 15), simplify = FALSE)
  x <- update_multiplex(do.call(multiplex_of, layers), list(sides = side))
  blocks <- layer_coupling(x, null = null_model(allowed = outer(side, side, "!=")))
  expect_equal(as.data.frame(layer_coupling(x, calibrate = TRUE))$z, as.data.frame(blocks)$z)
})
