test_that("draws cell by cell have each cell's mean and chance of a link", {
  x <- symmetrize(simulate_trade(8, 2, seed = 1, links = 60, skew = 1), layers = 2)
  engine <- replace(new_engine(1), "route", "general")
  count <- 1500
  for (type in model_types) {
    fit <- fit_null(x, type)
    draws <- draw_links(x, type, fit$parameters, NULL, seq_len(count), engine)
    expect_false(identical(draws[[1]], draw_links(x, type, fit$parameters, NULL, 1,
                                                  new_engine())[[1]]))
    expect_true(symmetric_layers(drawn_multiplex(x, draws[[1]], TRUE))[2])
    cell <- unlist(lapply(draws, function(links) {
      links$from + 8 * (links$to - 1) + 64 * (link_layers(links) - 1)
    }))
    weight <- unlist(lapply(draws, `[[`, "weight"))
    mean <- c(fitted(fit, 1), fitted(fit, 2))
    chance <- if (type == "binary") mean else mean / (1 + mean)
    variance <- mean * if (type == "binary") 1 - mean else 1 + mean
    totals <- tapply(weight, factor(cell, 1:128), sum, default = 0)
    expect_lte(max(abs(totals - count * mean) - 4.5 * sqrt(count * variance)), 1e-6)
    expect_lte(max(abs(tabulate(cell, 128) - count * chance) -
                     4.5 * sqrt(count * chance * (1 - chance))), 1)
  }
})

test_that("a seeded draw is the same whatever vectors the fit used", {
  x <- simulate_trade(150, 2, seed = 1, links = 900, skew = 1)
  for (type in model_types) {
    first <- simulate(fit_null(x, type), seed = 1)
    for_both_builds(expect_identical(simulate(fit_null(x, type), seed = 1), first))
  }
})
