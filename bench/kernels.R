# Each pair kernel's share of the arithmetic limit that this machine shows on one core. Half a
# minute. The input is simulated and dense, so no cell is skipped. Times include all packing.
library(multirecip)
source("bench/common.R")
print_machine()
core <- asNamespace("multirecip")
if (!core$cpp_wide_is_available()) stop("This benchmark needs a processor with AVX2 and FMA.")
Rcpp::sourceCpp("bench/peak.cpp")
limit <- max(replicate(5, operations_per_second()))
cat(sprintf("Limit: %.1f billion vector-lane operations a second\n\n", limit / 1e9))

nodes <- 208
layers <- 192
set.seed(1)
x <- as_multiplex(array(rgeom(nodes^2 * layers, 0.2), c(nodes, nodes, layers)))
models <- lapply(c(binary = "binary", weighted = "weighted"), fit_null, x = x)
pairs <- core$new_pair_job(x, models, core$all_pairs(layers), core$coupling_measures)$pairs
cells <- 2 * length(pairs$first) * nodes * (nodes - 1)

moments <- function(type) {
  function(engine) core$cpp_moments(models[[type]]$parameters, type == "binary", pairs, engine)
}
effects <- function(type) {
  parameters <- models[[type]]$parameters
  function(engine) core$cpp_fitting_effects(parameters, type == "binary", pairs, engine)
}
# Operations for each cell of a pair and measure, counted in src/core. A division counts as one.
# Calibration has two sides, and each ends in a matrix product of two operations a cell.
kernels <- list(
  `overlap, both types` = list(4 * length(x$from) / layers / nodes / (nodes - 1),
                               function(engine) core$cpp_overlaps(x, pairs, engine)),
  `binary moments` = list(14 / 4, moments("binary")),
  `weighted moments` = list(18 / 4, moments("weighted")),
  `binary calibration` = list(2 * (4 + 2), effects("binary")),
  `weighted calibration` = list(2 * (9 + 2), effects("weighted"))
)
for (name in names(kernels)) {
  seconds <- vapply(c(TRUE, FALSE), function(wide) {
    engine <- replace(core$new_engine(1), "wide", wide)
    best_time(function() kernels[[name]][[2]](engine), 2)
  }, 0)
  cat(sprintf("%-21s %5.2f ns a cell, %2.0f%% of the limit; 128 bits take %.1f times as long\n",
              name, 1e9 * seconds[1] / cells,
              100 * kernels[[name]][[1]] * cells / seconds[1] / limit,
              seconds[2] / seconds[1]))
}
