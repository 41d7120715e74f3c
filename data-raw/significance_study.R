# Error rates and power in the significance vignette, where the null model is true: simulated draws
# of fits to real data. worlds_study.R has the cases where it is not.
#
#   Rscript data-raw/significance_study.R DATA_DIR [PART ...]
#
# DATA_DIR holds wtm-2003.csv.gz and comune/fao. Each part writes data-raw/significance/PART.csv.
# All parts together take about an hour on one core.
library(multirecip)
options(cli.progress_show_after = Inf)

arguments <- commandArgs(trailingOnly = TRUE)
data_file <- function(...) file.path(arguments[1], ...)
world <- suppressMessages(read_multiplex(data_file("wtm-2003.csv.gz"), unit = 1e4))
four <- world[, c("10", "27", "84", "93")]

# A row for each pair and measure: does the test reject at the 5% level? A pair with no p-value is
# left out, and the paper's rule is |z| > 2.
rejections <- function(x, type, methods, samples) {
  coupling <- layer_coupling(x, type, calibrate = "analytic" %in% methods)
  do.call(rbind, lapply(methods, function(method) {
    if (method == "paper") {
      table <- as.data.frame(coupling)
      reject <- abs(table$z) > 2
    } else {
      table <- suppressWarnings(coupling_test(coupling, method = method, samples = samples),
                                classes = "multirecip_warning")
      reject <- table$p_value <= 0.05
    }
    data.frame(table[c("type", "measure", "layer1", "layer2")], method, tests = 1, reject,
               samples = if (method %in% c("exact", "bootstrap")) samples else 0)[!is.na(reject), ]
  }))
}

tally <- function(rows, by) {
  aggregate(rows[c("tests", "reject")], rows[c("type", "measure", "method", "samples", by)], sum)
}

# Draws independent layers from the fits to `x`, and tests them as a user would test data.
level <- function(x, type, methods, draws, samples = 999, by_pair = TRUE) {
  fit <- fit_null(x, type)
  rows <- do.call(rbind, lapply(seq_len(draws), function(draw) {
    rejections(simulate(fit)[[1]], type, methods, samples)
  }))
  cbind(tally(rows, if (by_pair) c("layer1", "layer2")), draws)
}

# Two layers that each follow their fit, but use the same random number in a `share` of the cells.
planted <- function(means, type, share) {
  first <- runif(means[[1]])
  second <- ifelse(runif(first) < share, first, runif(first))
  layer <- function(u, mean) if (type == "binary") u < mean else floor(-log(u) / log1p(1 / mean))
  as_multiplex(list(a = layer(first, means[[1]]) + 0, b = layer(second, means[[2]]) + 0))
}

power <- function(type, shares, draws, methods = c("paper", "analytic", "exact", "bootstrap")) {
  fit <- fit_null(world[, c("27", "84")], type)
  means <- lapply(1:2, fitted, object = fit)
  do.call(rbind, lapply(shares, function(share) {
    rows <- do.call(rbind, lapply(seq_len(draws), function(draw) {
      rejections(planted(means, type, share), type, methods, 39)
    }))
    cbind(tally(rows[rows$measure == "multiplexity", ], NULL), share)
  }))
}

food <- function() {
  suppressMessages(read_multiplex(data_file("comune", "fao", "fao_trade_multiplex.edges"),
                                  directed = TRUE))
}

# Six layers from the sparsest to the densest.
some_food <- function() {
  x <- food()
  x[, order(layer_summary(x)$links)[round(length(x$layers) * c(0.1, 0.3, 0.5, 0.7, 0.9, 1))]]
}

# 39, 79 and 999 samples all give a two-sided p-value of exactly 0.05.
parts <- list(
  four_formula = function() {
    rbind(level(four, "binary", c("paper", "analytic"), 1000),
          level(four, "weighted", c("paper", "analytic"), 1000))
  },
  four_exact = function() level(four, "weighted", "exact", 1000, samples = 79),
  four_bootstrap = function() {
    rbind(level(four, "weighted", "bootstrap", 200, samples = 39),
          level(four, "binary", c("bootstrap", "exact"), 100, samples = 39))
  },
  world = function() {
    rbind(level(world, "binary", "analytic", 200, by_pair = FALSE),
          level(world, "weighted", "exact", 10, samples = 999, by_pair = FALSE))
  },
  food = function() {
    rbind(level(food(), "binary", c("paper", "analytic"), 5, by_pair = FALSE),
          level(food(), "weighted", c("paper", "analytic", "exact"), 5, 39, by_pair = FALSE))
  },
  food_pairs = function() {
    rbind(level(some_food(), "binary", c("paper", "analytic"), 1000),
          level(some_food(), "weighted", "exact", 1000, samples = 39))
  },
  power = function() {
    rbind(power("binary", c(0.02, 0.04, 0.08), 100), power("weighted", c(0.1, 0.2, 0.4), 100))
  },
  power_residual = function() {
    rbind(power("binary", c(0.02, 0.04, 0.08), 100, "residual"),
          power("weighted", c(0.1, 0.2, 0.4), 100, "residual"))
  }
)

dir.create("data-raw/significance", showWarnings = FALSE)
for (part in if (length(arguments) > 1) arguments[-1] else names(parts)) {
  set.seed(match(part, names(parts)))
  write.csv(parts[[part]](), sprintf("data-raw/significance/%s.csv", part), row.names = FALSE)
  message(part, " done at ", format(Sys.time()))
}
