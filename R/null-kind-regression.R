# The regressions on row effects, column effects and covariates. Their parameters also hold, for
# each term and layer, `beta`, `std_error` and a `state`, and each layer's `separated` cells.

regression_null <- function(type, means, core, title) {
  list(
    types = type, means = means,
    can = c("directed", "undirected", "covariates", "blocks", "mask", "sampling"),
    core = function(type) core, title = function(type, directed) title,
    counts = function(fit) fit$parameters$counts
  )
}

logistic_null <- function() regression_null("binary", NULL, "logistic", "logistic model")

poisson_null <- function() regression_null("weighted", "poisson", "poisson", "Poisson (PPML) model")
