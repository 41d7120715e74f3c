# Times each application on simulated trade of 230 nodes and 5,000 layers, given its binary coupling
# and tests, against the time that coupling takes. The tests are the slow part, and 1.5 GB on disk:
# `Rscript bench/applications.R FOLDER` keeps them in FOLDER for the next run.
source("bench/common.R")
print_machine()

folder <- c(commandArgs(trailingOnly = TRUE), tempfile("applications"))[1]
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
files <- list(tests_file = file.path(folder, "tests.rds"))
simulated <- quote({
  library(multirecip)
  options(cli.progress_show_after = Inf)
  trade <- simulate_trade(nodes = 230, layers = 5000, seed = 1)
})

if (!file.exists(files$tests_file)) {
  invisible(measure_in_child(setup = simulated, data = files, quote(
    saveRDS(coupling_test(trade, "binary", compact = TRUE), tests_file, compress = FALSE)
  )))
}
coupling <- measure_in_child(quote(class(layer_coupling(trade, "binary"))), simulated)
cat(sprintf("The binary coupling: %.1f s, %.1f s of CPU; igraph %s\n", coupling$seconds,
            coupling$cpu_seconds, utils::packageVersion("igraph")))

# Each gives one number, to show that it did its work.
jobs <- alist(
  `the input alone (layers)` = length(tests$multiplex$layers),
  `independent_groups (groups)` = max(independent_groups(tests)$group),
  `layer_taxonomy (groups)` = layer_taxonomy(tests)$k,
  `layer_taxonomy, both measures (groups)` = layer_taxonomy(tests, measure = "both")$k,
  `layer_taxonomy, entropy (groups)` = layer_taxonomy(tests, criterion = "entropy")$k,
  `layer_taxonomy, silhouette (groups)` = layer_taxonomy(tests, criterion = "silhouette")$k,
  `product_space, tree (links)` = igraph::ecount(product_space(tests)),
  `product_space, threshold (links)` = igraph::ecount(product_space(tests, threshold = 0.25)),
  `product_space, significant top 50 (links)` =
    igraph::ecount(product_space(tests, filter = "significance", top = 50)),
  `product_space, all significant (links)` =
    igraph::ecount(product_space(tests, filter = "significance")),
  `product_space, sparse and plotted (panels)` =
    nlevels(plot(product_space(tests, threshold = 0.33))$data$kind),
  `product_space, proximity (links)` = igraph::ecount(product_space(tests, measure = "proximity")),
  `export_advantage, balassa (cells)` = advantages(export_advantage(tests, "balassa")),
  `export_advantage, importers (cells)` = advantages(export_advantage(tests)),
  `export_advantage, entropy (cells)` = advantages(export_advantage(tests, "entropy")),
  `fitness_complexity (steps)` = fitness_complexity(tests)$iterations,
  `fitness_complexity, eci (nodes)` = max(fitness_complexity(tests, "eci")$nodes$rank)
)
setup <- quote({
  library(multirecip)
  options(cli.progress_show_after = Inf)
  advantages <- function(advantage) sum(as.matrix(advantage, "filtered"))
  tests <- readRDS(tests_file)
})

cat(sprintf("%-42s %10s %8s %8s %8s\n", "", "result", "seconds", "of CPU", "peak MB"))
runs <- Map(function(name, job) {
  run <- measure_in_child(job, setup, files) # nolint: object_usage_linter.
  cat(sprintf("%-42s %10.0f %8.1f %8.1f %8.0f\n", name, run$value, run$seconds, run$cpu_seconds,
              run$peak_mb))
  run
}, names(jobs), jobs)
worst <- function(figure) max(vapply(runs, `[[`, 0, figure))
report_target("Slowest, as a share of the coupling's time",
              worst("seconds") / coupling$seconds, at_most = 1)
report_target("Highest peak in GB, the input included", worst("peak_mb") / 1000, at_most = 4)
