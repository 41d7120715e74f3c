iterate_fitness <- function(cells, iterations, tolerance) {
  nodes <- seq_len(nrow(cells))
  cells <- cells / max(cells)
  values <- earlier <- marked <- rep(1, sum(dim(cells)))
  ranks <- NULL
  for (step in seq_len(iterations)) {
    before <- values
    fitness <- drop(cells %*% values[-nodes])
    complexity <- 1 / drop(crossprod(cells, 1 / values[nodes]))
    values <- c(fitness / mean(fitness), complexity / mean(complexity))
    change <- max(abs(values / before - 1))
    ranks_before <- ranks
    ranks <- rank_from_top(values[nodes])
    if (!identical(ranks, ranks_before)) stable_since <- step
    # At each power of 2, so that `earlier` is from the first half of the steps.
    if (bitwAnd(step, step - 1L) == 0) {
      earlier <- marked
      marked <- values
    }
    if (change <= tolerance || min(values) < 1e-200) break
  }
  converged <- change <= tolerance
  if (!converged && stable_since > 0.9 * step) warn_of_moving_ranks(stable_since, step)
  decays <- !converged & values < 0.9 * earlier
  list(nodes = list(value = values[nodes], decays = decays[nodes]),
       layers = list(value = values[-nodes], decays = decays[-nodes]),
       progress = list(converged = converged, iterations = step, change = change,
                       stable_since = stable_since))
}

warn_of_moving_ranks <- function(changed, steps) {
  raise_warning("not_converged", "The fitness did not converge, and ranks still changed at step
                                  {changed} of {steps}.")
}

#' When the fitness does not settle
#'
#' This warning from [fitness_complexity()], of class `multirecip_warning_not_converged`, says that
#' the values had not converged, and that some node's rank still changed in the last tenth of the
#' steps. Nodes whose fitness decays to zero can overtake each other very late.
#'
#' Raise `iterations`, and compare the ranks of two runs to see which nodes move. If the iteration
#' stopped early, at a value below 1e-200, more steps cannot help. Leave out the nodes with the
#' fewest advantages, or use `method = "eci"`, which needs no iteration.
#' @name multirecip-not-converged
NULL
