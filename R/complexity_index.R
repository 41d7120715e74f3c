# The nodes and layers of the connected part with the most nodes.
largest_linked_part <- function(cells) {
  left <- rowSums(cells) > 0
  best <- logical(nrow(cells))
  while (sum(left) > sum(best)) {
    part <- seq_along(left) == which.max(left)
    repeat {
      grown <- drop(cells %*% (crossprod(cells, part) > 0)) > 0
      if (sum(grown) == sum(part)) break
      part <- grown
    }
    if (sum(part) > sum(best)) best <- part
    left <- left & !part
  }
  list(nodes = best, layers = drop(crossprod(cells, best)) > 0)
}

# The walk's eigenvectors are the singular vectors of the matrix scaled by its margins.
complexity_index <- function(cells, call = caller_env()) {
  diversity <- rowSums(cells)
  ubiquity <- colSums(cells)
  vectors <- min(2, dim(cells))
  parts <- svd(cells / sqrt(outer(diversity, ubiquity)), vectors, vectors)
  singular <- c(parts$d, 0, 0)
  if (singular[2] - singular[3] < 1e-9) {
    raise_error("no_index", c(
      "This matrix has no single complexity index: its second eigenvalue is zero or repeated.",
      i = "That happens when it is tiny or symmetric. Use {.code method = \"fitness\"}."
    ), call = call)
  }
  standard <- function(values) (values - mean(values)) / stats::sd(values)
  nodes <- standard(parts$u[, 2] / sqrt(diversity))
  layers <- standard(parts$v[, 2] / sqrt(ubiquity))
  # Where diversity gives no sign, rare layers are the complex ones; failing that, the first node
  # leads.
  leanings <- c(sum(nodes * diversity) / sum(diversity), -sum(layers * ubiquity) / sum(ubiquity),
                nodes)
  way <- sign(leanings[abs(leanings) > 1e-9][1])
  list(nodes = list(value = way * nodes, decays = FALSE),
       layers = list(value = way * layers, decays = FALSE),
       progress = list(converged = TRUE, iterations = 0L, change = 0, stable_since = 0L))
}
