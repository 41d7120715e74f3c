test_that("a lagged test is the partial correlation of the reference", {
  withr::local_seed(1)
  years <- simulated_years(40, years = 3, persistence = 0.7, lead = 0.5)
  table <- coupling_test(years, "weighted", lag = 2)
  expect_identical(unique(c(table$time, table$time_next)), c(2001L, 2003L))
  residuals <- function(year, layer) {
    residual_matrix(years[[year]], NULL, "weighted", layer, new_engine())
  }
  reference <- load_reference()
  plain <- function(year, layer) {
    reference$ref_residuals(layer_matrix(years[[year]], layer), FALSE)$residual
  }
  partial <- function(of, turn) {
    left <- qr.resid(qr(c(of(1, 2))), cbind(c(turn(of(1, 1))), c(of(3, 2))))
    reference$ref_correlation(left[, 1], left[, 2])
  }
  found <- table$correlation[table$layer1 == "l001" & table$layer2 == "l002"]
  expect_equal(found, c(partial(residuals, identity), partial(residuals, t)))
  expect_close(found, c(partial(plain, identity), partial(plain, t)), 0.02)
})

test_that("the lagged test keeps its level on persistent layers, and finds which one leads", {
  withr::local_seed(2)
  table <- coupling_test(simulated_years(30, 12, 5, coupling = 0, persistence = 0.95), lag = 1)
  rates <- tapply(table$p_value <= 0.05, table$type, mean)
  expect_lte(max(abs(rates - 0.045)), 0.025)
  years <- simulated_years(60, years = 3, coupling = 0, persistence = 0.8, lead = 0.4)
  counts <- summary(coupling_test(years[1:2], "weighted", measure = "multiplexity", lag = 1))
  expect_identical(counts$positive, c(1L, 0L))
})

test_that("gaps, and nodes or layers that a time lacks, are left out and named", {
  withr::local_seed(3)
  years <- unclass(simulated_years(20, 3, 5))[-3]
  years[[2]] <- years[[2]][-20, -3]
  panel <- suppressMessages(multiplex_panel(years))
  expect_message(table <- coupling_test(panel, "binary", lag = 1), "Left out 2002.*n0020")
  expect_identical(unique(table$time), c(2001L, 2004L))
  expect_identical(is.na(table$p_value), table$time == 2001 & table$layer2 == "l003")
  expect_identical(unique(stats::na.omit(table$note)), "empty layer")
  expect_equal(table$statistic[table$time == 2001],
               coupling_test(panel[-20, , 1:2], "binary", lag = 1)$statistic)
  expect_output(print(table), "not cause")
  expect_draws(plot(table))
  expect_error(coupling_test(panel, lag = 7), class = "multirecip_error_no_lag")
  expect_error(coupling_test(panel, lag = 1, method = "exact"), "cannot apply")
  expect_error(coupling_test(panel[[1]], lag = 1), "needs a panel")
  some <- coupling_test(layer_coupling(panel[3:4], "binary", pairs = 1:2), lag = 1)
  expect_identical(tidy(some)$label1, rep(c("l001", "l002"), 2))
})
