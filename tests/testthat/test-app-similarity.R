test_that("detrending is least squares over the pairs of different layers", {
  withr::local_seed(1)
  for (n in c(6, 12, 30)) {
    size <- stats::rnorm(n)
    similarity <- crossprod(matrix(stats::runif(n * n), n)) / n
    pairs <- which(row(similarity) != col(similarity), arr.ind = TRUE)
    basis <- size_basis(size)
    surface <- do.call(cbind, lapply(seq_len(ncol(basis)), function(k) {
      basis[pairs[, 1], k] * basis[pairs[, 2], ]
    }))
    fit <- stats::lm(similarity[pairs] ~ surface + factor(pairs[, 1]) + factor(pairs[, 2]))
    expect_equal(detrend_similarity(similarity, size)[pairs],
                 unname(stats::residuals(fit)) + mean(similarity[pairs]), tolerance = 1e-8)
  }
})

test_that("detrending takes layers whose sizes tie", {
  withr::local_seed(1)
  similarity <- crossprod(matrix(stats::runif(900), 30)) / 30
  for (size in list(rep(1, 30), rep(1:2, 15), c(rep(1, 29), 5), rep(1:3, c(2, 26, 2)))) {
    flat <- detrend_similarity(similarity, size)
    diag(flat) <- NA
    expect_lt(stats::sd(rowMeans(flat, na.rm = TRUE)), 1e-6)
  }
})

test_that("proximity agrees with economiccomplexity", {
  skip_if_not_installed("economiccomplexity")
  trade <- simulate_trade(nodes = 40, layers = 12, seed = 2)
  exports <- apply(as.array(trade), c(1, 3), sum)
  theirs <- economiccomplexity::proximity(
    economiccomplexity::balassa_index(exports[rowSums(exports) > 0, ])
  )
  expect_equal(layer_proximity(trade), theirs$proximity_product, tolerance = 1e-12,
               ignore_attr = TRUE)
})
