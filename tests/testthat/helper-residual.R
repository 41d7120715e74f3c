# Simulated layers on nodes of unequal size, each with noise of its own and a `share` of common
# noise. `share` is one number or a matrix.
noisy_layers <- function(n, layers, share = 0, spread = 1.5, level = -1) {
  size <- spread * qnorm(ppoints(n))
  noise <- function() matrix(rnorm(n * n), n)
  common <- noise()
  replicate(layers, simplify = FALSE, {
    w <- floor(exp(outer(size, 0.7 * size, "+") + level +
                     2 * (sqrt(share) * common + sqrt(1 - share) * noise())))
    w * (row(w) != col(w))
  })
}

noisy_multiplex <- function(..., directed = TRUE) {
  do.call(multiplex_of, c(noisy_layers(...), directed = directed))
}

distinct_pairs <- function(tests) tests[tests$layer1 != tests$layer2, ]

expect_between <- function(value, low, high) {
  expect_gte(value, low)
  expect_lte(value, high)
}
