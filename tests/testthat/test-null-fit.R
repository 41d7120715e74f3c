test_that("the binary model is the logistic regression with sender and receiver effects", {
  withr::local_seed(1)
  w <- matrix(runif(400) < plogis(outer(rnorm(20, sd = 0.6), rnorm(20, sd = 0.6), "+")), 20) + 0
  cell <- row(w) != col(w)
  peer <- glm(w[cell] ~ factor(row(w)[cell]) + factor(col(w)[cell]), binomial,
              control = list(epsilon = 1e-14))
  for_both_builds({
    fit <- fit_null(multiplex_of(w), "binary")
    expect_close(fitted(fit)[cell], unname(fitted(peer)), 1e-10)
    expect_equal(logLik(fit), logLik(peer), tolerance = 1e-10, ignore_attr = "nall")
  })
})

test_that("the undirected binary model is the logistic regression with one effect a node", {
  withr::local_seed(2)
  size <- rnorm(18, sd = 0.6)
  w <- matrix(runif(324) < plogis(outer(size, size, "+")), 18) + 0
  dyad <- which(upper.tri(w), arr.ind = TRUE)
  ends <- outer(dyad[, 1], 1:18, "==") + outer(dyad[, 2], 1:18, "==")
  peer <- glm(w[dyad] ~ 0 + ends, binomial, control = list(epsilon = 1e-14))
  fit <- fit_null(multiplex_of(w, directed = FALSE), "binary")
  expect_close(fitted(fit)[dyad], unname(fitted(peer)), 1e-10)
  expect_close(coef(fit)$a, -unname(coef(peer)), 1e-9)
  expect_equal(logLik(fit), logLik(peer), tolerance = 1e-10, ignore_attr = "nall")
})

test_that("the weighted model has the geometric likelihood, and t is a sum of two parameters", {
  withr::local_seed(3)
  for (directed in c(TRUE, FALSE)) {
    x <- random_multiplex(9, 1, top = 50, directed, shape = "dense")
    fit <- fit_null(x, "weighted")
    means <- fitted(fit)
    cell <- if (directed) row(means) != col(means) else upper.tri(means)
    expect_lt(margin_error(fit, 1), 1e-12)
    expect_close(log1p(1 / means[cell]), outer(coef(fit)$a, coef(fit)$b, "+")[cell], 1e-12)
    expect_equal(as.numeric(logLik(fit)),
                 sum(dgeom(layer_matrix(x, 1)[cell], 1 / (1 + means[cell]), log = TRUE)))
  }
})

test_that("a hub is fitted, also with huge weights", {
  for (route in c("direct", "interpolated")) {
    withr::local_options(multirecip.route = route)
    for (scale in c(1, 1e10)) {
      expected <- matrix(0.5, 4, 4)
      expected[1, ] <- expected[, 1] <- 5
      diag(expected) <- 0
      means <- fitted(fit_null(multiplex_of(hub_layer * scale), "weighted"))
      expect_close(unname(means), expected * scale, 1e-10)
    }
  }
})

test_that("the little that flows past a huge hub is still right", {
  w <- hub_layer
  w[1, -1] <- w[-1, 1] <- 1e12
  expect_close(fitted(fit_null(multiplex_of(w), "weighted"))[2, 3:4], c(0.5, 0.5), 1e-9)
})

test_that("on three nodes, a mean is the average over the graphs with the same degrees", {
  graphs <- lapply(0:63, function(code) {
    replace(matrix(0, 3, 3), c(2, 3, 4, 6, 7, 8), as.integer(intToBits(code))[1:6])
  })
  degrees <- vapply(graphs, function(w) toString(c(rowSums(w), colSums(w))), "")
  fit <- fit_null(do.call(multiplex_of, graphs), "binary")
  for (k in 1:64) {
    alike <- graphs[degrees == degrees[k]]
    expect_close(unname(fitted(fit, k)), Reduce(`+`, alike) / length(alike), 1e-12)
  }
  weighted <- fit_null(fit$multiplex, "weighted")
  expect_lt(max(vapply(1:64, margin_error, 0, fit = weighted)), 1e-12)
})

test_that("on five undirected nodes, a cell is forced when all graphs of those degrees agree", {
  bits <- vapply(0:1023, function(code) as.integer(intToBits(code))[1:10], integer(10))
  upper <- upper.tri(diag(5))
  graphs <- lapply(1:1024, function(k) replace(matrix(0, 5, 5), upper, bits[, k]))
  degrees <- vapply(graphs, function(w) toString(rowSums(w + t(w))), "")
  fit <- fit_null(do.call(multiplex_of, c(graphs, directed = FALSE)), "binary")
  expect_true(all(fit$converged))
  kinds <- which(!duplicated(degrees))
  shares <- sapply(kinds, function(k) rowMeans(bits[, degrees == degrees[k], drop = FALSE]))
  means <- sapply(kinds, function(k) fitted(fit, k)[upper])
  expect_equal(match(means, 0:1), match(shares, 0:1))
})

test_that("means and forced cells agree with the reference on awkward layers", {
  reference <- load_reference()
  withr::local_seed(4)
  x <- random_multiplex(9, 60, top = 1e4)
  for (type in model_types) {
    peers <- reference$ref_fit_layers(as.array(x), type == "binary")
    for (route in c("direct", "interpolated")) {
      fit <- withr::with_options(list(multirecip.route = route), fit_null(x, type))
      expect_close(sapply(1:60, fitted, object = fit), sapply(peers, `[[`, "mean"), 1e-7)
    }
    expect_equal(summary(fit)$free_cells, vapply(peers, function(peer) sum(peer$free), 0))
    expect_close(summary(fit)$log_likelihood, vapply(peers, `[[`, 0, "log_likelihood"), 1e-9)
  }
})

test_that("parameters too far apart to exponentiate still give the right means", {
  n <- 690
  w <- outer(1:n, 1:n, function(i, j) i + j <= n + 1) + 0
  w[cbind(1:(n - 1), (n - 1):1)] <- 0
  w[cbind(2:n, n:2)] <- 1
  x <- multiplex_of(w, t(w))
  fit <- fit_null(x, "binary")
  expect_gt(diff(range(fit$parameters$col[, 1])), 300)
  expect_lt(margin_error(fit, 1), 1e-10)
  expect_equal(multiplexity(fit, value = "expected")[1, 2],
               sum(fitted(fit, 1) * fitted(fit, 2)) / (length(x$from) / 2))
})

test_that("a weighted mean keeps its digits, from far below one to 10^13", {
  withr::local_seed(21)
  size <- 10^seq(-1, 13, length.out = 23)
  w <- matrix(stats::rgeom(23^2, 1 / (1 + pmin(outer(size, size, pmin), 1e6))), 23) *
    ceiling(outer(size, size, pmin) / 1e6)
  cell <- row(w) != col(w)
  for_both_builds({
    fit <- fit_null(multiplex_of(w), "weighted")
    free <- cell & fitted(fit) > 0
    by_hand <- 1 / expm1(outer(coef(fit)$a, coef(fit)$b, "+"))
    expect_gt(max(by_hand[free]), 1e12)
    expect_lt(max(abs(rowSums(by_hand * free, na.rm = TRUE) / rowSums(w * cell) - 1), na.rm = TRUE),
              1e-9)
  })
})

test_that("layers like trade need few Newton steps", {
  x <- simulate_trade(207, 12, seed = 1)
  steps <- function(type) mean(fit_layers(x, type, new_engine())$iterations)
  expect_lt(steps("binary"), 5)
  expect_lt(steps("weighted"), 8)
})

test_that("a fit that misses its tolerance warns, and marks all that rests on it", {
  withr::local_seed(5)
  x <- multiplex_of(random_layer(20, "dense"), rbind(c(0, 1, double(18)), matrix(0, 19, 20)))
  expect_warning(fit <- fit_null(x, "binary", tolerance = 1e-30),
                 class = "multirecip_warning_fit_failed")
  expect_equal(summary(fit)$converged, c(FALSE, TRUE))
  expect_output(print(fit), "FAILED for 1 layer")
  expect_error(simulate(fit), class = "multirecip_error_fit_failed")
  expect_true(is.na(logLik(fit)))
  coupling <- layer_coupling(fit, calibrate = TRUE)
  expect_output(print(coupling), "FAILED")
  table <- as.data.frame(coupling)
  marked <- table$layer1 == "l001"
  expect_equal(table$note %in% "fit failed", marked)
  expect_true(all(is.na(table[marked, c("expected", "sd", "rescaled", "z", "z_calibrated")])))
  expect_false(anyNA(table$observed) || anyNA(table$expected[!marked]))
})

test_that("residuals and coefficients name their nodes", {
  x <- multiplex_of(rbind(c(0, 2, 1, 0), c(1, 0, 3, 0), c(2, 2, 0, 0), 0))
  fit <- fit_null(x, "weighted")
  margins <- residuals(fit)
  expect_equal(margins$observed, c(3, 4, 4, 0, 3, 4, 4, 0))
  expect_equal(margins$expected, unname(c(rowSums(fitted(fit)), colSums(fitted(fit)))))
  expect_equal(coef(fit)[4, c("node", "a", "x")], data.frame(node = "n0004", a = Inf, x = 0),
               ignore_attr = TRUE)
  expect_equal(coef(fit_null(x, "binary"))$a, c(NA, NA, NA, Inf))
})

test_that("bad arguments and damaged objects get classed errors", {
  x <- multiplex_of(hub_layer, t(hub_layer))
  fit <- fit_null(x)
  expect_error(fit_null(hub_layer), class = "multirecip_error_argument")
  expect_error(fit_null(x, "bin"), class = "multirecip_error_argument")
  expect_error(fit_null(x, threads = 0), class = "multirecip_error_argument")
  expect_error(fitted(fit), class = "multirecip_error_argument")
  expect_error(fitted(fit, "nothing"), class = "multirecip_error_index")
  for (damage in list(list(to = x$to + 9L), list(from = rev(x$from)), list(weight = -x$weight))) {
    expect_error(fit_null(update_multiplex(x, damage)), class = "multirecip_error_damaged_object")
  }
  fit$parameters$row_level[1] <- -5L
  expect_error(layer_coupling(fit), class = "multirecip_error_damaged_object")
})
