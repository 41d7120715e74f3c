# Random small multiplexes through the whole analysis: Rscript bench/stress.R [CASES]. The default
# 100,000 take some twenty minutes of one core. The tests run the first few hundred of this kind.
library(multirecip)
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
print(as.data.frame(do.call(rbind, rows)), row.names = FALSE)
