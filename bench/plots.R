# Time and memory of summary() and the plots at 5,000 layers, 12.5 million pairs for each of two
# types and two measures, on simulated trade. Their cost follows the pairs, so 30 nodes will do.
# Takes about three minutes and 4 GB.
source("bench/common.R")
library(multirecip)
print_machine()

file <- tempfile(fileext = ".rds")
saveRDS(layer_coupling(simulate_trade(nodes = 30, layers = 5000, seed = 1)), file, compress = FALSE)
setup <- quote({
  library(multirecip)
  pairs <- readRDS(file)
  grDevices::png(tempfile(), 900, 900)
})
jobs <- alist(
  `one matrix` = as.matrix(pairs, value = "rescaled"),
  `summary` = summary(pairs),
  `one heat map` = print(plot(pairs, type = "weighted", measure = "multiplexity")),
  `one heat map, clustered` = print(plot(pairs, type = "weighted", measure = "multiplexity",
                                         order = "cluster")),
  `four heat maps` = print(plot(pairs)),
  `four histograms` = print(plot(pairs, "histogram")),
  `classes of one type` = print(plot(pairs, "classes", type = "weighted"))
)
idle <- measure_in_child(quote(NULL), setup, list(file = file))
cat(sprintf("R with the coupling loaded: %.0f MB\n", idle$peak_mb))
runs <- lapply(jobs, function(job) {
  measure_in_child(bquote(is.null(.(job))), setup, list(file = file))
})
cpu <- vapply(runs, `[[`, 0, "cpu_seconds")
print(data.frame(cpu_seconds = cpu, times_one_matrix = cpu / cpu[[1]],
                 extra_mb = vapply(runs, `[[`, 0, "peak_mb") - idle$peak_mb), digits = 2)
unlink(file)
