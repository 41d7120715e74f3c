# The residual test on data that its model did not make: its level, its power and its intervals, for
# the significance vignette. All draws are simulated, or real layers with their nodes renamed.
#
#   Rscript data-raw/worlds_study.R DATA_DIR [PART ...]
#
# DATA_DIR holds wtm-2003.csv.gz and comune/. Each part writes data-raw/significance/PART.csv. All
# parts together take about ten minutes on one core.
library(multirecip)
source("bench/reference.R")
options(cli.progress_show_after = Inf)

arguments <- commandArgs(trailingOnly = TRUE)
reference <- read_reference()
quietly <- function(code) suppressMessages(suppressWarnings(code, classes = "multirecip_warning"))
world <- quietly(read_multiplex(file.path(arguments[1], "wtm-2003.csv.gz"), unit = 1e4))
noise <- function(n) matrix(rnorm(n * n), n)
of_layers <- function(layers) quietly(as_multiplex(reference$world_array(layers)))

# Tests draws of a world until each type has `tests` p-values. Pairs with none are counted apart.
level <- function(draw, tests, method = "residual", types = c("binary", "weighted")) {
  rows <- NULL
  while (is.null(rows) || min(tapply(!is.na(rows$p_value), rows$type, sum)) < tests) {
    table <- quietly(coupling_test(draw(), types, sub("paper", "analytic", method), samples = 39))
    if (method == "paper") table$p_value <- 2 * pnorm(-abs(table$z) * 1.96 / 2)
    rows <- rbind(rows, table[table$layer1 != table$layer2, c("type", "p_value")])
  }
  do.call(rbind, lapply(split(rows$p_value, rows$type)[types], function(p) {
    data.frame(method, tests = sum(!is.na(p)), untested = sum(is.na(p)),
               reject = sum(p <= 0.05, na.rm = TRUE), reject_far = sum(p <= 0.001, na.rm = TRUE))
  })) |> cbind(type = types)
}

by_world <- function(worlds, f) {
  do.call(rbind, Map(function(name, draw) cbind(world = name, f(draw)), names(worlds), worlds))
}

reference_worlds <- function() {
  lapply(reference$null_worlds(as.array(world)), function(draw) {
    function() quietly(as_multiplex(draw(14)))
  })
}

# Layers that share their nodes' sizes. `weights` turns the log of the means into counts.
sized <- function(nodes, spread, level, layers = 30,
                  weights = function(mean) rpois(length(mean), exp(mean + rnorm(length(mean))))) {
  size <- function() spread * (qnorm(ppoints(nodes)) + rnorm(nodes, sd = 0.3))
  function() {
    of_layers(replicate(layers, matrix(weights(outer(size(), size(), "+") + level), nodes), FALSE))
  }
}

many_nodes <- function(nodes, links, layers = 14) {
  end <- function() sample(nodes, links * layers, TRUE, exp(1.3 * qnorm(ppoints(nodes))))
  function() {
    quietly(multiplex(data.frame(layer = rep(seq_len(layers), each = links), from = end(),
                                 to = end(), weight = ceiling(exp(2 * rnorm(links * layers))))))
  }
}

relabelled <- function(folder, directed, densest = Inf) {
  x <- quietly(read_multiplex(file.path(arguments[1], "comune", folder), directed = directed))
  links <- split(as.data.frame(x), as.data.frame(x)$layer)
  links <- head(links[order(-vapply(links, nrow, 0))], densest)
  function() {
    rows <- lapply(1:30, function(k) {
      layer <- sample(links, 1)[[1]]
      name <- setNames(sample(x$nodes), x$nodes)
      data.frame(layer = k, from = name[layer$from], to = name[layer$to], weight = layer$weight)
    })
    quietly(multiplex(do.call(rbind, rows), nodes = x$nodes, directed = directed))
  }
}

# Each layer splits the nodes into `count` communities of its own.
in_communities <- function(count, strength) {
  function(mean) {
    member <- sample(count, nrow(mean), TRUE)
    pull <- strength * (outer(member, member, "==") - 1 / count)
    floor(exp(mean + pull + 1.5 * noise(nrow(mean))))
  }
}

# The smaller of a cell's two nodes sets its mean, so margins hardly tell the large ones apart.
smaller_node_rules <- function(nodes, layers = 30) {
  size <- 3 * qnorm(ppoints(nodes))
  function() {
    of_layers(replicate(layers, floor(exp(outer(size, size, pmin) + 1.5 * noise(nodes))), FALSE))
  }
}

other_worlds <- function() {
  undirected <- sized(100, 1.5, -2)
  list(
    `10 nodes` = sized(10, 1, 0), `15 nodes` = sized(15, 1, 0), `30 nodes` = sized(30, 1.5, -1),
    `20,000 nodes` = many_nodes(20000, 6e4),
    undirected = function() symmetrize(undirected()),
    counts = sized(100, 1, -2, weights = function(mean) rpois(length(mean), exp(mean))),
    `heavy tails` = sized(100, 1.5, -1, weights = function(mean) {
      floor(exp(pmin(mean + rt(length(mean), 2), 20)))
    }),
    `Lazega, relabelled` = relabelled("lazega", TRUE),
    `physicians, relabelled` = relabelled("physicians", TRUE),
    `FAO's 30 densest, relabelled` = relabelled("fao", TRUE, 30),
    `FAO, relabelled` = relabelled("fao", TRUE),
    `counts with extra zeros` = sized(120, 1.5, 0, weights = function(mean) {
      rpois(length(mean), exp(mean)) * (runif(length(mean)) < 0.5)
    }),
    `large counts, 400 nodes` = sized(400, 1, 3, weights = function(mean) {
      rpois(length(mean), exp(mean))
    }),
    `four communities` = sized(100, 1.5, -1, weights = in_communities(4, 4)),
    `two stark communities` = sized(100, 0.5, -1, weights = in_communities(2, 6)),
    `the smaller node rules` = smaller_node_rules(150)
  )
}

# Tests 1 against 2, 3 against 4 and so on, of `draws` pairs of layers.
test_twins <- function(draw, draws, measure = "multiplexity", ...) {
  x <- of_layers(unlist(replicate(draws, draw(), FALSE), recursive = FALSE))
  pairs <- matrix(seq_along(x$layers), ncol = 2, byrow = TRUE)
  quietly(coupling_test(layer_coupling(x, pairs = pairs, measure = measure), ...))
}

# Two layers of the sparse world, the second with a share of the first one's links.
sparse_twins <- function(share) {
  layer <- function(linked) linked * ceiling(exp(2 * noise(200)))
  function() {
    first <- runif(200^2) < 0.01
    lapply(list(first, ifelse(runif(first) < share, first, runif(first) < 0.01)), layer)
  }
}

# Each node's `strength` says how much of its noise the two layers share.
coupled_twins <- function(nodes, spread, level, strength) {
  size <- spread * qnorm(ppoints(nodes))
  function() {
    share <- strength(nodes)
    common <- sqrt(share) * noise(nodes)
    replicate(2, simplify = FALSE, {
      floor(exp(outer(size, 0.7 * size, "+") + level +
                  2 * (common + sqrt(1 - share) * noise(nodes))))
    })
  }
}

strengths <- list(
  even = function(n) 0.3, `by node` = function(n) tcrossprod(runif(n)),
  `a few nodes` = function(n) {
    own <- 0.1 + 0.8 * (runif(n) < 0.15)
    outer(own, own, pmax)
  }
)

coverage <- function(nodes, spread, level, draws) {
  worlds <- lapply(strengths, coupled_twins, nodes = nodes, spread = spread, level = level)
  by_world(worlds, function(draw) {
    tests <- test_twins(draw, draws)
    truth <- ave(tests$correlation, tests$type, FUN = function(x) mean(x, na.rm = TRUE))
    tests$covered <- tests$conf_low <= truth & truth <= tests$conf_high
    aggregate(cbind(tests = 1, covered) ~ type, tests, sum) |> cbind(nodes)
  })
}

# A reciprocal layer and its copy. `copy` gets the layer, the log of its means, and a function that
# draws more such logs, reciprocal or not.
noisy_copies <- function(copy, nodes = 80) {
  size <- 1.5 * qnorm(ppoints(nodes))
  latent <- function(reciprocal) {
    both_ways <- noise(nodes)
    outer(size, size, "+") - 1 + sqrt(2) * noise(nodes) + both_ways +
      if (reciprocal) t(both_ways) else noise(nodes)
  }
  function() {
    logs <- latent(TRUE)
    list(floor(exp(logs)), copy(floor(exp(logs)), logs, latent))
  }
}

replaced <- function(w, other) w + (runif(w) < 0.3) * (other - w)
copies <- list(
  `30% of links dropped` = function(w, logs, latent) replaced(w, 0),
  `30% of cells drawn again` = function(w, logs, latent) replaced(w, floor(exp(latent(FALSE)))),
  `weights times lognormal noise` = function(w, logs, latent) floor(w * exp(noise(nrow(w)))),
  `30% of cells from another reciprocal layer` = function(w, logs, latent) {
    replaced(w, floor(exp(latent(TRUE))))
  },
  `the same hidden cause, with noise` = function(w, logs, latent) floor(exp(logs + noise(nrow(w))))
)

rejected <- function(tests) aggregate(cbind(tests = 1, reject = p_value <= 0.05) ~ type, tests, sum)

parts <- list(
  worlds = function() by_world(reference_worlds(), function(draw) level(draw, 5000)),
  worlds_trusting = function() {
    by_world(reference_worlds(), function(draw) {
      rbind(level(draw, 500, "paper"), level(draw, 500, "analytic", "binary"),
            level(draw, 500, "exact", "weighted"))
    })
  },
  other_worlds = function() by_world(other_worlds(), function(draw) level(draw, 2500)),
  sparse_power = function() {
    do.call(rbind, lapply(c(0.01, 0.02, 0.04), function(share) {
      do.call(rbind, lapply(c("residual", "analytic"), function(method) {
        cbind(rejected(test_twins(sparse_twins(share), 200, method = method)), method, share)
      }))
    }))
  },
  coverage = function() {
    rbind(coverage(15, 1, 0, 500), coverage(60, 2, -1, 500), coverage(150, 3, -3, 300))
  },
  net = function() {
    by_world(lapply(copies, noisy_copies), function(draw) {
      do.call(rbind, lapply(c(FALSE, TRUE), function(net) {
        cbind(rejected(test_twins(draw, 500, "multireciprocity", net = net)), net)
      }))
    })
  }
)

for (part in if (length(arguments) > 1) arguments[-1] else names(parts)) {
  set.seed(match(part, names(parts)))
  write.csv(parts[[part]](), sprintf("data-raw/significance/%s.csv", part), row.names = FALSE)
  message(part, " done at ", format(Sys.time()))
}
