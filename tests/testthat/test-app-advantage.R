trade <- simulate_trade(nodes = 25, layers = 7, seed = 1, links = 1500)
flows <- as.array(trade)

test_that("the closed form is the stated sum, and keeps both margins", {
  for (seed in 1:5) {
    x <- simulate_trade(nodes = 10 * seed, layers = 2 * seed, seed = seed)
    w <- as.array(x)
    imports <- apply(w, 2:3, sum)
    stated <- apply(w, 1:2, sum) %*% (imports / pmax(rowSums(imports), 1))
    advantage <- export_advantage(x)
    expected <- as.matrix(advantage, "expected")
    observed <- apply(w, c(1, 3), sum)
    expect_equal(expected, stated, tolerance = 1e-12, ignore_attr = TRUE)
    expect_equal(as.matrix(advantage, "observed"), observed, ignore_attr = TRUE)
    margins <- function(cells) c(rowSums(cells), colSums(cells))
    expect_lt(max(abs(margins(expected) - margins(observed)) / pmax(margins(observed), 1)), 1e-10)
  }
})

test_that("it is Balassa's when all importers buy the same mix, and only then", {
  withr::local_seed(1)
  edges <- do.call(rbind, lapply(1:6, function(importer) {
    mix <- importer * c(a = 100, b = 300, c = 50)
    data.frame(layer = rep(names(mix), each = 5), from = setdiff(1:6, importer), to = importer,
               weight = c(vapply(mix, function(total) stats::rmultinom(1, total, runif(5)), 1:5)))
  }))
  both <- function(x) lapply(list(export_advantage(x), export_advantage(x, "balassa")), as.matrix)
  same <- both(multiplex(edges))
  expect_equal(same[[1]], same[[2]], tolerance = 1e-12)
  other <- both(trade)
  expect_gt(max(abs(other[[1]] - other[[2]]), na.rm = TRUE), 0.1)
})

test_that("RCA agrees with economiccomplexity", {
  skip_if_not_installed("economiccomplexity")
  exports <- apply(flows, c(1, 3), sum)
  active <- rowSums(exports) > 0
  advantage <- export_advantage(trade, "balassa")
  for (discrete in c(TRUE, FALSE)) {
    expect_equal(as.matrix(advantage, if (discrete) "filtered" else "ratio")[active, ],
                 economiccomplexity::balassa_index(exports[active, ], discrete),
                 tolerance = 1e-12, ignore_attr = TRUE)
  }
})

test_that("the entropy form agrees with the reference's fit of each importer", {
  reference <- load_reference()
  fits <- lapply(which(apply(flows, 2, sum) > 0), function(importer) {
    reference$ref_fit(flows[, importer, ], FALSE, allowed = array(TRUE, dim(flows)[-2]))
  })
  total <- function(part) Reduce(`+`, lapply(fits, `[[`, part))
  advantage <- export_advantage(trade, "entropy")
  z <- (total("w") - total("mean")) / sqrt(total("variance"))
  expect_equal(as.matrix(advantage, "expected"), total("mean"), tolerance = 1e-9,
               ignore_attr = TRUE)
  expect_equal(as.matrix(advantage, "z"), replace(z, is.nan(z), NA), tolerance = 1e-8,
               ignore_attr = TRUE)
})

test_that("the entropy form keeps the margins by either route, and ignores the threads", {
  for (route in c("direct", "interpolated")) {
    withr::local_options(multirecip.route = route)
    advantage <- export_advantage(trade, "entropy", threads = 1)
    expect_identical(advantage, export_advantage(trade, "entropy", threads = 2))
    expected <- as.matrix(advantage, "expected")
    expect_equal(rowSums(expected), apply(flows, 1, sum), tolerance = 1e-10)
    expect_equal(colSums(expected), apply(flows, 3, sum), tolerance = 1e-10)
  }
})

test_that("the 2003 data differs from RCA in as many cells as in plain R", {
  x <- suppressMessages(read_multiplex(shared_path("data", "wtm-2003.csv.gz"), unit = 1e4))
  verdict <- function(method) as.matrix(export_advantage(x, method), "filtered")
  expect_equal(sum(verdict("importers") != verdict("balassa")), 118)
  expect_equal(sum(verdict("entropy") != verdict("balassa")), 415)
})

test_that("the filter follows the threshold and z, and not rounding", {
  table <- as.data.frame(export_advantage(trade, "entropy", threshold = 1.2, min_z = 0.5))
  expect_equal(table$advantage, (table$ratio >= 1.2 & table$z >= 0.5) %in% TRUE)
  expect_true(any(table$ratio >= 1.2 & table$z < 0.5, na.rm = TRUE))
  expect_equal(table$observed, apply(flows, c(1, 3), sum)[cbind(table$node, table$layer)])
  sole <- multiplex(data.frame(layer = 1:40, from = "A", to = "B", weight = 7 * (1:40)^2))
  for (method in c("importers", "entropy", "balassa")) {
    advantage <- export_advantage(sole, method)
    expect_equal(rowSums(as.matrix(advantage, "filtered")), c(A = 40, B = 0))
    expect_identical(unname(advantage["B", ]), rep(NA_real_, 40))
  }
})

test_that("a failed fit warns and leaves NA, which cannot be ranked", {
  expect_warning(failed <- export_advantage(trade, "entropy", tolerance = 1e-300),
                 class = "multirecip_warning_fit_failed")
  expect_true(anyNA(as.matrix(failed, "filtered")))
  expect_false(any(is.nan(as.matrix(failed, "expected"))))
  expect_output(print(failed), "The fit failed for")
  expect_error(fitness_complexity(failed), "fit failed", class = "multirecip_error_argument")
})

test_that("a changed copy is a plain matrix", {
  advantage <- export_advantage(trade)
  plain <- as.matrix(advantage)
  changes <- list(log, t, function(x) 2 * x, function(x) -x, function(x) x >= 1, unname,
                  function(x) x[1:2, ], function(x) replace(x, 1, 0))
  for (change in changes) expect_identical(change(advantage), change(plain))
  capped <- pmin(advantage, 1)
  expect_identical(as.matrix(capped), pmin(plain, 1))
  expect_identical(capture.output(capped), capture.output(pmin(plain, 1)))
  expect_error(as.matrix(capped, "filtered"), class = "multirecip_error_damaged_object")
})

test_that("it prints, plots, and refuses what it cannot do", {
  expect_output(print(export_advantage(trade)), "25 nodes in 7 layers \\(simulated\\)")
  expect_drawn(plot(export_advantage(with_empty_layer(trade), "entropy")))
  expect_error(export_advantage(symmetrize(trade)), class = "multirecip_error_undirected")
  expect_error(export_advantage(trade, min_z = 2), "no variance")
  expect_error(as.matrix(export_advantage(trade), "z"), "no variance")
  expect_error(export_advantage(trade, treshold = 2), class = "multirecip_error_argument")
  withr::local_options(multirecip.memory_limit = 100)
  expect_error(export_advantage(trade), class = "multirecip_error_memory")
})

test_that("an undirected layer among directed ones counts both ways, and is named", {
  edges <- data.frame(layer = c("ore", "treaty"), from = "A", to = c("B", "C"))
  expect_message(mixed <- export_advantage(multiplex(edges, directed = c(treaty = FALSE))),
                 "treaty", class = "multirecip_message_direction")
  both_ways <- quietly(export_advantage(multiplex(rbind(edges, c("treaty", "C", "A")))))
  expect_equal(as.matrix(mixed), as.matrix(both_ways))
})
