random_advantages <- function(seed, nodes = 15, layers = 30) {
  withr::local_seed(seed)
  matrix(stats::rbinom(nodes * layers, 1, seq(0.35, 0.8, length.out = nodes)), nodes,
         dimnames = list(paste0("n", seq_len(nodes)), paste0("l", seq_len(layers))))
}

test_that("fitness and the indices agree with economiccomplexity", {
  skip_if_not_installed("economiccomplexity")
  for (seed in 1:3) {
    cells <- random_advantages(seed)
    expect_same <- function(ours, theirs) {
      expect_equal(ours$nodes$value, unname(theirs[[1]][rownames(cells)]), tolerance = 1e-10)
      expect_equal(ours$layers$value, unname(theirs[[2]][colnames(cells)]), tolerance = 1e-10)
    }
    # It counts the starting values as an iteration.
    expect_same(suppressWarnings(fitness_complexity(cells, iterations = 5)),
                economiccomplexity::complexity_measures(cells, "fitness", 6))
    expect_same(fitness_complexity(cells, tolerance = 1e-13),
                economiccomplexity::complexity_measures(cells, "fitness", 500))
    # It signs each index by its own method of reflections, so only the sign may differ.
    theirs <- suppressMessages(economiccomplexity::complexity_measures(cells, "eigenvalues"))
    ours <- fitness_complexity(cells, "eci")
    way <- sign(c(ours$nodes$value[1] / theirs[[1]][["n1"]],
                  ours$layers$value[1] / theirs[[2]][["l1"]]))
    expect_same(ours, Map(`*`, theirs, way))
  }
})

test_that("a converged fitness is a fixed point, and the index an eigenvector", {
  cells <- random_advantages(4)
  ranking <- fitness_complexity(cells)
  expect_true(ranking$converged)
  scaled <- function(values) unname(values / mean(values))
  expect_equal(scaled(drop(cells %*% ranking$layers$value)), ranking$nodes$value)
  expect_equal(scaled(1 / colSums(cells / ranking$nodes$value)), ranking$layers$value)
  expect_equal(ranking$nodes$rank, rank(-ranking$nodes$value))
  expect_true(all(is.na(as.data.frame(ranking)$note)))

  index <- fitness_complexity(cells, "eci")
  second <- Re(eigen((cells / rowSums(cells)) %*% (t(cells) / colSums(cells)))$vectors[, 2])
  expect_equal(abs(cor(second, index$nodes$value)), 1)
  expect_gt(cor(index$nodes$value, rowSums(cells)), 0)
  expect_equal(cor(index$layers$value, colSums(cells * index$nodes$value) / colSums(cells)), 1)
})

test_that("empty rows and columns change nothing else, and rank last", {
  cells <- random_advantages(5)
  for (method in c("fitness", "eci")) {
    full <- fitness_complexity(cells, method)
    padded <- fitness_complexity(rbind(none = 0, cbind(cells, none = 0)), method)
    expect_equal(padded$nodes[-1, ], full$nodes, ignore_attr = TRUE)
    expect_equal(padded$layers[-31, ], full$layers)
    expect_equal(c(padded$nodes$rank[1], padded$layers$rank[31]), c(16, 31))
    expect_identical(padded$nodes$value[1], if (method == "eci") NA_real_ else 0)
    expect_output(print(padded), "ranked last: 1 node and 1 layer")
    expect_drawn(plot(padded, n = 40))
  }
})

test_that("fitness that decays keeps its order, and is marked", {
  nested <- outer(1:6, 1:6, ">=")
  slow <- fitness_complexity(nested)
  expect_false(slow$converged)
  expect_equal(slow$nodes$rank, 6:1)
  expect_equal(slow$nodes$note, c(rep("decays to zero", 5), NA))
  expect_output(print(slow), "did not converge in 1,000 steps")

  # Many nodes share one layer while one has all the others, so the decay is exponential.
  fast <- fitness_complexity(rbind(1, cbind(1, matrix(0, 50, 49))), iterations = 1e5)
  expect_lt(fast$iterations, 1000)
  expect_equal(fast$nodes$rank, c(1, rep(2, 50)))
  expect_true(all(as.data.frame(fast)$value > 0))
})

test_that("no sparse matrix gives a missing rank or NaN", {
  withr::local_seed(1)
  for (trial in 1:40) {
    cells <- matrix(stats::runif(60) < 0.2, sample(c(1, 3, 6, 20, 60), 1))
    table <- as.data.frame(suppressWarnings(fitness_complexity(cells, iterations = 100)))
    expect_false(anyNA(table$rank) || any(is.nan(table$value)))
  }
})

test_that("the index keeps to the largest connected part", {
  cells <- random_advantages(6)
  index <- fitness_complexity(rbind(island = c(1, rep(0, 30)), cbind(own = 0, cells)), "eci")
  expect_equal(index$nodes$value, c(NA, fitness_complexity(cells, "eci")$nodes$value))
  expect_equal(c(index$nodes$note[1], index$layers$note[1]), rep("not connected", 2))
  expect_error(fitness_complexity(matrix(1, 3, 3), "eci"), class = "multirecip_error_no_index")
})

test_that("it ranks the filtered advantage, warns of moving ranks and refuses bad input", {
  trade <- simulate_trade(nodes = 20, layers = 30, seed = 1, links = 5000)
  filtered <- as.matrix(export_advantage(trade), "filtered")
  expect_equal(fitness_complexity(trade, "eci")$nodes, fitness_complexity(filtered, "eci")$nodes)
  expect_warning(fitness_complexity(filtered, iterations = 2),
                 class = "multirecip_warning_not_converged")
  expect_error(fitness_complexity(-filtered), class = "multirecip_error_argument")
  expect_error(fitness_complexity(data.frame(a = 1)), class = "multirecip_error_argument")
  expect_error(fitness_complexity(0 * filtered), class = "multirecip_error_no_advantage")
})
