test_that("a fit's glance agrees with logistic regression", {
  withr::local_seed(1)
  cells <- subset(expand.grid(from = factor(1:15), to = factor(1:15)), from != to)
  cells$weight <- stats::rbinom(nrow(cells), 1, 0.5)
  fit <- fit_null(multiplex(cells, layer = NULL), "binary")
  peer <- stats::glm(weight ~ from + to, stats::binomial(), cells)
  expect_equal(unlist(glance(fit)[c("AIC", "BIC")]),
               c(AIC = stats::AIC(peer), BIC = stats::BIC(peer)))
  expect_identical(nrow(tidy(fit)), 15L)
})
