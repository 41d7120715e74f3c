# Saves small objects, made from simulated data, that every later release must open. Run it once
# for each new format version, from the repository root: Rscript data-raw/fixtures.R
library(multirecip)

x <- simulate_trade(12, 4, seed = 1, links = 240)
folder <- file.path("tests", "testthat", "fixtures", paste0("format-", x$format_version))
if (dir.exists(folder)) stop(folder, " exists, and saved fixtures never change.", call. = FALSE)
dir.create(folder, recursive = TRUE)

coupling <- layer_coupling(x, calibrate = TRUE, block_size = 2,
                           checkpoint = file.path(folder, "checkpoint"))
tests <- suppressWarnings(coupling_test(coupling, samples = 99, seed = 1))
objects <- list(
  multiplex = x, undirected = symmetrize(x), fit = fit_null(x, "weighted"), coupling = coupling,
  chosen_pairs = layer_coupling(x, "binary", layers = 2), tests = tests,
  units = unit_sensitivity(x, c(1, 10)), groups = independent_groups(tests),
  taxonomy = layer_taxonomy(coupling), advantage = export_advantage(x),
  fitness = suppressWarnings(fitness_complexity(export_advantage(x)))
)
saveRDS(objects, file.path(folder, "objects.rds"))
# What each of them said when it was saved, as plain data frames.
tables <- lapply(objects, function(object) {
  if (inherits(object, "null_fit")) coef(object) else as.data.frame(object)
})
saveRDS(tables, file.path(folder, "tables.rds"))
# Apart, since it needs igraph to open.
space <- product_space(coupling)
saveRDS(list(space = space, table = as.data.frame(space)), file.path(folder, "space.rds"))
for (file in c("links.csv", "links.mpx", "links.net")) write_multiplex(x, file.path(folder, file))
