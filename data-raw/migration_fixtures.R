# Saves the made-up objects of format 1 whose fields a migration has to change. It needs version
# 0.1.0 of the package: R_LIBS=<its library> Rscript data-raw/migration_fixtures.R
library(multirecip)

trade <- simulate_trade(12, 4, seed = 1, links = 240)
stopifnot(trade$format_version == 1)
folder <- file.path("tests", "testthat", "fixtures", "to-migrate")
dir.create(folder)

graphs <- c(as_igraph_list(trade[, 1]), as_igraph_list(symmetrize(trade[, 2:3])),
            as_igraph_list(as_multiplex(as.array(symmetrize(trade[, 4])))))
mixed <- as_multiplex(graphs)
top <- layer_coupling(trade, "binary", top = 1)
saveRDS(list(
  mixed = mixed, fit = fit_null(mixed, "binary"),
  coupling = layer_coupling(mixed, "binary", checkpoint = file.path(folder, "mixed")),
  top = top,
  top_test = suppressWarnings(coupling_test(top, method = "exact", samples = 49, seed = 1,
                                            checkpoint = file.path(folder, "top")))
), file.path(folder, "objects.rds"))
