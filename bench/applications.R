# Times each application on simulated trade of 230 nodes and 5,000 layers, given its binary coupling
# and tests, against the time that coupling took. Takes about 20 minutes on two cores, and 1.5 GB
# of disk. `Rscript bench/applications.R FOLDER` keeps the input and the coupling's time in FOLDER,
# and uses them again on the next run.
source("bench/common.R")
print_machine()

folder <- c(commandArgs(trailingOnly = TRUE), tempfile("applications"))[1]
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
files <- list(tests_file = file.path(folder, "tests.rds"),
              time_file = file.path(folder, "time.rds"))

if (!all(file.exists(unlist(files)))) {
  invisible(measure_in_child(data = files, quote({
    options(cli.progress_show_after = Inf)
    trade <- simulate_trade(nodes = 230, layers = 5000, seed = 1)
    time <- system.time(layer_coupling(trade, "binary"))
    saveRDS(coupling_test(trade, "binary", compact = TRUE), tests_file, compress = FALSE)
    saveRDS(time, time_file)
  })))
}
coupling <- readRDS(files$time_file)
cat(sprintf("The binary coupling: %.1f s, %.1f s of CPU\n", coupling[["elapsed"]],
            coupling[["user.self"]] + coupling[["sys.self"]]))

# Each gives one number, to show that it did its work.
jobs <- alist(
  `independent_groups (groups)` = max(independent_groups(tests)$group),
  `layer_taxonomy (groups)` = layer_taxonomy(tests)$k,
  `layer_taxonomy, both measures (groups)` = layer_taxonomy(tests, measure = "both")$k,
  `layer_taxonomy, entropy (groups)` = layer_taxonomy(tests, criterion = "entropy")$k,
  `product_space, tree (links)` = igraph::ecount(product_space(tests)),
  `product_space, threshold (links)` = igraph::ecount(product_space(tests, threshold = 0.25)),
  `product_space, significant top 50 (links)` =
    igraph::ecount(product_space(tests, filter = "significance", top = 50)),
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
              worst("seconds") / coupling[["elapsed"]], at_most = 1)
report_target("Highest peak in GB, the input included", worst("peak_mb") / 1000, at_most = 4)

# Nearly every pair is significant here, so with no `top` this is the complete graph, twice over.
every <- measure_in_child(quote(igraph::ecount(product_space(tests, filter = "significance"))),
                          setup, files)
cat(sprintf("All %.0f significant links as one graph: %.1f s\n", every$value, every$seconds))
report_target("Its peak in GB", every$peak_mb / 1000, at_most = 4)
