heat <- function(x, ...) plot(x, type = "binary", measure = "multireciprocity", ...)

test_that("cells are the matrix, in any order", {
  pairs <- layer_coupling(simulate_trade(25, 6, seed = 1))
  rho <- unname(multireciprocity(pairs, "binary", "rescaled"))
  expect_equal(cells_of(heat(pairs)), rho)
  expect_equal(cells_of(heat(pairs, order = c(5, 2, 3))), rho[c(5, 2, 3), c(5, 2, 3)])
  m <- unname(multiplexity(pairs, "weighted"))
  expect_equal(cells_of(plot(pairs, type = "weighted", measure = "multiplexity",
                             value = "observed")),
               replace(m, row(m) == col(m), NA))
})

test_that("clustering keeps each of hclust's groups together", {
  pairs <- layer_coupling(simulate_trade(40, 12, seed = 1)[, c(1, 5, 9) + rep(0:3, each = 3)],
                          "binary")
  order <- order_layers(new_view(pairs), "cluster", NULL)
  tree <- stats::hclust(stats::as.dist(1 - multiplexity(pairs, value = "rescaled")), "average")
  expect_setequal(order, 1:12)
  for (k in 2:11) expect_length(rle(stats::cutree(tree, k)[order])$values, k)
})

test_that("many layers become means over blocks", {
  pairs <- layer_coupling(simulate_trade(12, 253, seed = 1), "binary", measure = "multireciprocity")
  rho <- multireciprocity(pairs, value = "rescaled")
  plot <- heat(pairs)
  means <- tapply(rho, list((row(rho) + 1) %/% 2, (col(rho) + 1) %/% 2), mean, na.rm = TRUE)
  expect_equal(cells_of(plot), unname(replace(means, is.nan(means), NA)))
  expect_match(plot$labels$caption, "block of 2 layers")
})

test_that("chosen pairs show only their layers", {
  x <- simulate_trade(25, 7, seed = 1)
  rho <- unname(multireciprocity(x, "binary", "rescaled"))
  expect_equal(cells_of(heat(layer_coupling(x, layers = c(2, 5)))), rho[c(2, 5), ])
  two <- heat(layer_coupling(x, pairs = c(2, 6)))
  expect_equal(cells_of(two)[1, 2], rho[2, 6])
  expect_identical(dim(cells_of(two)), c(2L, 2L))
  expect_match(two$labels$caption, "Only 1 of the 21 pairs")
  top <- layer_coupling(x, "binary", top = 1)
  expect_equal(cells_of(heat(top)), unname(multireciprocity(top, value = "rescaled")))
})

test_that("p-values are white unless significant", {
  tests <- suppressWarnings(coupling_test(five_class_multiplex()))
  p <- unname(multireciprocity(tests, value = "p_adjusted"))
  side <- sign(unname(multireciprocity(tests, value = "z")))
  expect_equal(cells_of(heat(tests, value = "p_adjusted")),
               pmin(-log10(p), 300) * side * (p <= 0.05))
})

test_that("colour is continuous through zero, orange below it and blue above", {
  values <- seq(-0.5, 0.5, by = 0.002)
  colours <- grDevices::col2rgb(scale_signed(values)$map(values, c(-0.5, 0.5)))
  expect_lte(max(abs(diff(t(colours)))), 3)
  expect_true(all(colours[, 251] == 255))
  expect_equal(sign(colours["blue", ] - colours["red", ])[-(250:252)], sign(values)[-(250:252)])
})

test_that("a test's heat map marks each significant pair with its side", {
  tests <- quietly(coupling_test(five_class_multiplex()))
  p <- unname(multireciprocity(tests, value = "p_adjusted"))
  correlation <- unname(multireciprocity(tests, value = "correlation"))
  figure <- heat(tests, value = "correlation", threshold = 0.01)
  expect_equal(cells_of(figure), correlation)
  marks <- figure$layers[[length(figure$layers)]]$data
  expect_equal(replace(0 * p, cbind(marks$row, marks$column), marks$side),
               sign(correlation) * (p <= 0.01))
  expect_match(figure$labels$caption, "triangle: below")
  expect_draws(figure)
  expect_null(drawn(heat(tests, value = "rescaled", statistic = "z"), "GeomPoint"))
})

test_that("where marks have no room, what is not significant is white", {
  tests <- coupling_test(simulate_trade(15, 61, seed = 1), "binary", measure = "multireciprocity")
  values <- function(value) unname(multireciprocity(tests, value = value))
  shown <- values("relative")
  shown[!is.na(shown) & !(values("p_adjusted") <= 0.05) %in% TRUE] <- 0
  expect_equal(cells_of(heat(tests, value = "relative")), shown)
})
