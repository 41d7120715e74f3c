# How often the tests reject unrelated layers in a multiplex that mixes both kinds, at the 5% level,
# beside the same links taken as directed. The layers are simulated from the null models, which is
# all that the three methods promise a level for.
# Usage: Rscript bench/mixed_directions.R [worlds [method ...]]
library(multirecip)

worlds <- as.integer(c(commandArgs(TRUE), 16)[1])
methods <- commandArgs(TRUE)[-1]
if (length(methods) == 0) methods <- c("analytic", "exact", "bootstrap")
nodes <- 50
directed <- rep(c(FALSE, TRUE), c(14, 8))

draw_layer <- function(directed, size, type) {
  own <- size * stats::rlnorm(nodes, sdlog = 0.3)
  odds <- 0.4 * outer(own, if (directed) size * stats::rlnorm(nodes, sdlog = 0.3) else own)
  reach <- own / (0.4 + own)
  w <- if (type == "binary") stats::runif(nodes^2) < odds / (1 + odds) else
    stats::rgeom(nodes^2, 1 - outer(reach, reach))
  w <- matrix(as.double(w), nodes) * (1 - diag(nodes))
  if (directed) w else w * upper.tri(w) + t(w * upper.tri(w))
}

rejections <- function(x, type, method) {
  test <- suppressWarnings(coupling_test(x, type, method, samples = 119, measure = "multiplexity",
                                         compact = TRUE))
  rejected <- multiplexity(test, type, "p_value") <= 0.05
  both <- rejected[!directed, !directed]
  c(undirected_pairs = mean(both[upper.tri(both)]),
    mixed_pairs = mean(rejected[!directed, directed]))
}

set.seed(1)
cases <- expand.grid(method = methods, type = c("binary", "weighted"), stringsAsFactors = FALSE)
rates <- replicate(worlds, {
  size <- stats::rlnorm(nodes, sdlog = 0.6)
  mapply(function(method, type) {
    layers <- lapply(directed, draw_layer, size, type)
    c(rejections(as_multiplex(layers, directed = directed), type, method),
      as_directed = rejections(as_multiplex(layers, directed = TRUE), type, method))
  }, cases$method, cases$type)
})
cat(sprintf("Percent rejected, of %d undirected pairs and %d mixed ones:\n",
            worlds * choose(sum(!directed), 2), worlds * sum(directed) * sum(!directed)))
options(width = 120)
print(cbind(cases, round(100 * t(rowMeans(rates, dims = 2)), 1)), row.names = FALSE)
