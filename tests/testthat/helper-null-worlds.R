# Simulated layers that share only a distance effect, only towns, or only two sides, each with the
# null that knows it. Neither the links nor the weights come from that null: links are probit, with
# a size effect that bends, and weights are log-normal. With `coupling`, the layers also share that
# part of each cell's noise. data-raw/covariates_study.R runs many of these.
shared_structure_world <- function(world, n = 100, layers = 8, coupling = 0) {
  size <- stats::rnorm(n)
  distance <- as.matrix(stats::dist(matrix(stats::runif(2 * n), n))) + 0.02
  town <- sample.int(4, n, TRUE)
  side <- seq_len(n) > 0.4 * n
  common <- stats::rnorm(n^2)
  open <- switch(world, distance = TRUE, towns = outer(town, town, "=="),
                 sides = outer(side, side, "!="))
  made <- replicate(layers, simplify = FALSE, {
    noise <- sqrt(coupling) * common + sqrt(1 - coupling) * stats::rnorm(n^2)
    pull <- 0.5 * outer(size + stats::rnorm(n, 0, 0.6), size + stats::rnorm(n, 0, 0.6), "+") +
      0.05 * outer(size, size) + stats::runif(1, -1, -0.2) + noise
    if (world == "distance") pull <- pull - stats::runif(1, 0.4, 0.9) * (log(distance) + 0.7)
    (pull > 0) * open * (1 - diag(n)) * ceiling(exp(2 * pull + stats::rnorm(n^2)))
  })
  x <- do.call(multiplex_of, c(made, directed = world != "sides"))
  node_attributes(x) <- data.frame(node = x$nodes, town = town, side = side)
  list(x = x, null = switch(
    world,
    distance = null_model(~ log(distance), dyads = list(distance = unname(distance))),
    towns = null_model(allowed = ~ same(town)), sides = null_model(allowed = ~ !same(side))
  ))
}

# For each type, the share of tests of two different layers with p up to 0.05, and their number.
rejections <- function(x, null, measure = NULL) {
  tests <- as.data.frame(suppressMessages(coupling_test(x, null = null, measure = measure)))
  tests <- tests[tests$layer1 != tests$layer2, ]
  rbind(share = tapply(tests$p_value <= 0.05, tests$type, mean), tests = table(tests$type))
}
