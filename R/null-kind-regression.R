# The models that visit every cell: regressions on row effects, column effects and covariates.

regression_null <- function(type, means, title, can = "covariates") {
  list(
    types = type, means = means,
    can = c("directed", "undirected", "blocks", "mask", "sampling", can),
    title = function(type, directed) title
  )
}

logistic_null <- function() regression_null("binary", NULL, "logistic model")

poisson_null <- function() regression_null("weighted", "poisson", "Poisson (PPML) model")

masked_entropy_null <- function() {
  regression_null("weighted", "entropy", "weighted configuration model on allowed cells", NULL)
}
