# Which pairs of layers become the links of a product space.

coupling_links <- function(coupling, type, measure, rules, call) {
  significant <- if ("significance" %in% rules$filter) {
    layers_at(coupling, which(pair_values(coupling, type, measure, "p_adjusted") <= rules$alpha))
  }
  weights <- pair_matrix(coupling, pair_values(coupling, type, measure, "rescaled"), call)
  filter_links(weights, rules, measure, significant)
}

# The `first` and `second` layer and the `weight` of each link that some filter keeps.
filter_links <- function(weights, rules, measure, significant = NULL) {
  n <- nrow(weights)
  kept <- if (is.null(rules$threshold)) matrix(FALSE, n, n) else
    weights >= rules$threshold[[measure]]
  if (!is.null(significant)) kept[cbind(significant$first, significant$second)] <- TRUE
  if (!is.null(rules$top)) kept <- keep_strongest(kept, weights, rules$top)
  if ("tree" %in% rules$filter) kept[spanning_forest(weights)] <- TRUE
  partners <- lapply(seq_len(n), function(j) {
    earlier <- seq_len(j - 1)
    unname(which(kept[earlier, j] & weights[earlier, j] > 0))
  })
  links <- list(first = unlist(partners), second = rep.int(seq_len(n), lengths(partners)))
  c(links, list(weight = weights[cbind(links$first, links$second)]))
}

# Reads and writes the upper triangle only.
keep_strongest <- function(kept, weights, top) {
  n <- nrow(kept)
  strongest <- matrix(FALSE, n, n)
  for (j in seq_len(n)) {
    passed <- which(c(kept[seq_len(j - 1), j], FALSE, kept[j, j + seq_len(n - j)]))
    best <- passed[highest_places(weights[passed, j], top)]
    strongest[cbind(pmin(best, j), pmax(best, j))] <- TRUE
  }
  strongest
}

# Prim's algorithm over the positive weights, which needs no list of all pairs. Returns two columns,
# the lower position first.
spanning_forest <- function(weights) {
  n <- nrow(weights)
  best <- double(n)
  partner <- rep(NA_integer_, n)
  for (step in seq_len(n)) {
    joined <- which.max(best)
    best[joined] <- NA
    offered <- weights[, joined]
    better <- which(offered > best)
    best[better] <- offered[better]
    partner[better] <- joined
  }
  linked <- which(!is.na(partner))
  cbind(pmin(linked, partner[linked]), pmax(linked, partner[linked]))
}
