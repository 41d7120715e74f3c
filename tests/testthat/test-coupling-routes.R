sums_by <- function(x, route, bits = 512, ...) {
  withr::local_options(multirecip.route = route, multirecip.vector_bits = bits)
  unlist(layer_coupling(x, ...)$sums)
}

expect_relative <- function(actual, expected, tolerance) {
  expect_identical(actual == 0, expected == 0)
  expect_lt(max(abs(actual / expected - 1), 0, na.rm = TRUE), tolerance)
}

test_that("each fast route agrees with the general one, at each width of vector", {
  trade <- simulate_trade(nodes = 45, layers = 14, seed = 3)
  w <- as.array(trade)
  for (x in list(trade, as_multiplex(w + aperm(w, c(2, 1, 3)), directed = FALSE))) {
    general <- sums_by(x, "general")
    for (bits in c(128, 256, 512)) {
      expect_relative(sums_by(x, "direct", bits), general, 1e-12)
      expect_relative(sums_by(x, "auto", bits), general, 1e-11)
      expect_relative(sums_by(x, "interpolated", bits), general, 1e-10)
    }
  }
})

test_that("calibration is the same at each width of vector", {
  x <- simulate_trade(nodes = 37, layers = 10, seed = 4)
  narrow <- sums_by(x, "direct", 128, calibrate = TRUE)
  for (bits in c(256, 512)) {
    expect_equal(sums_by(x, "direct", bits, calibrate = TRUE), narrow, tolerance = 1e-11)
  }
})

test_that("the options cap the width of the vectors", {
  used <- function(...) withr::with_options(list(...), cpp_vector_bits(new_engine()$vector_bits))
  expect_identical(used(multirecip.avx2 = FALSE), 128L)
  expect_identical(used(multirecip.vector_bits = 128), 128L)
  expect_identical(used(multirecip.vector_bits = 256), min(256L, cpp_vector_bits(512)))
  for (bad in list(64, "256", c(128, 256), NA)) {
    expect_error(used(multirecip.vector_bits = bad), "128, 256 or 512", class = "multirecip_error")
  }
})
