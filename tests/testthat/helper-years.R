# Simulated years of the same nodes, from no model that the package fits. Each cell of a layer has a
# score: the two nodes' sizes, a part that all layers share, and a part of its own. Both parts carry
# `persistence` over to the next year.
#
# `coupling` is the shared part's share of the variance, for all years or for each. With `lead`, the
# second layer takes that much of its new noise from the first layer of the year before. With
# `uneven`, some nodes' cells are coupled much more than others'.
simulated_years <- function(nodes = 40, layers = 2, years = 2, coupling = 0.3, persistence = 0,
                            lead = 0, uneven = FALSE, density = 0, noise = identity) {
  draw <- function() {
    both_ways <- matrix(stats::rnorm(nodes^2), nodes)
    (both_ways + t(both_ways)) / 2 + stats::rnorm(nodes^2, sd = sqrt(0.5))
  }
  renew <- function(old, new = draw()) persistence * old + sqrt(1 - persistence^2) * new
  size <- stats::qnorm(stats::ppoints(nodes))
  means <- replicate(layers, simplify = FALSE, {
    outer(size + stats::rnorm(nodes, sd = 0.3), 0.7 * size + stats::rnorm(nodes, sd = 0.3), "+")
  })
  reach <- if (uneven) 2 * stats::runif(nodes) else 1
  shared <- draw()
  own <- replicate(layers, draw(), simplify = FALSE)
  made <- list()
  for (year in seq_len(years)) {
    led <- renew(own[[2]], lead * own[[1]] + sqrt(1 - lead^2) * draw())
    own <- replace(lapply(own, renew), 2, list(led))
    shared <- renew(shared)
    share <- reach * rep_len(coupling, years)[year]
    made[[as.character(2000 + year)]] <- do.call(multiplex_of, Map(function(mean, own) {
      score <- mean + density + noise(sqrt(share) * shared + sqrt(1 - share) * own)
      floor(20 * pmax(1 + score, 1)^5) * (score > 0)
    }, means, own))
  }
  suppressMessages(multiplex_panel(made))
}
