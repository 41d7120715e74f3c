# Random small multiplexes through the whole analysis: Rscript bench/stress.R [CASES], 100,000 by
# default. It fails if a target is missed. The tests run a few hundred of this kind.
library(multirecip)
source("bench/common.R")
source("bench/reference.R")
reference <- read_reference()
helpers <- new.env(parent = asNamespace("multirecip"))
for (file in c("helper-layers.R", "helper-stress.R")) {
  sys.source(file.path("tests", "testthat", file), helpers)
}
cases <- as.integer(c(commandArgs(trailingOnly = TRUE), 1e5)[1])
tops <- 10^c(0, 3, 6, 9, 12)

rows <- parallel::mclapply(tops, mc.preschedule = FALSE, function(top) {
  set.seed(log10(top))
  tally <- rowSums(replicate(cases / length(tops), helpers$stress_case(top)))
  peer_failed <- replicate(500, {
    w <- helpers$random_layer(sample(2:12, 1), top = top)
    inherits(try(suppressWarnings(reference$ref_fit(w, FALSE)), silent = TRUE), "try-error")
  })
  c(top_weight = top, multiplexes = cases / length(tops), tally,
    reference_fails = mean(peer_failed))
})
stopifnot(vapply(rows, is.numeric, NA))
tally <- as.data.frame(do.call(rbind, rows))
print(tally, row.names = FALSE)

failed <- tally$failed + tally$failed_aggregate
heavy <- tally$top_weight > 1e6
met <- c(
  report_target("Failed fits up to 1e6", sum(failed[!heavy]), at_most = 0),
  report_target("Share that failed above it", sum(failed[heavy]) / sum(tally$layers[heavy]),
                at_most = 0.005),
  report_target("Fits wrongly called converged", sum(tally$wrongly_converged), at_most = 0),
  report_target("Missing values with no reason", sum(tally$unexplained), at_most = 0)
)
quit(status = as.integer(!all(met)))
