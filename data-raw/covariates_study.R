# How often the default test rejects at the 5% level, where simulated layers share only a distance
# effect, only towns or only two sides; and how often it finds coupling planted on top of those.
# Run from the repository root, in under a minute: Rscript data-raw/covariates_study.R
library(multirecip)
helpers <- new.env(parent = asNamespace("multirecip"))
for (file in c("helper-layers.R", "helper-null-worlds.R")) {
  sys.source(file.path("tests", "testthat", file), helpers)
}
set.seed(1)

study <- function(world, nodes, draws = 40) {
  runs <- replicate(draws, {
    case <- helpers$shared_structure_world(world, nodes, 12)
    planted <- helpers$shared_structure_world(world, nodes, 4, coupling = 0.2)
    rbind(helpers$rejections(case$x, case$null),
          paper = helpers$rejections(case$x[, 1:4], NULL)["share", ],
          planted = helpers$rejections(planted$x, planted$null, "multiplexity")["share", ])
  })
  percent <- function(row) round(100 * rowMeans(runs[row, , ]), 1)
  data.frame(world, nodes, type = colnames(runs), tests = rowSums(runs["tests", , ]),
             sizes_only = percent("paper"), right_null = percent("share"),
             planted_found = percent("planted"), row.names = NULL)
}

cases <- expand.grid(nodes = c(60, 150), world = c("distance", "towns", "sides"),
                     stringsAsFactors = FALSE)
results <- do.call(rbind, Map(study, cases$world, cases$nodes))
print(results, row.names = FALSE)
utils::write.csv(results, file.path("data-raw", "covariates_study.csv"), row.names = FALSE)
