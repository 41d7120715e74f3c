# The measures of how alike two layers are, for taxonomies and product spaces.

# As `choose_measures()`, with "both" and Hidalgo's proximity too.
choose_similarities <- function(x, measure, call = caller_env()) {
  measure <- check_choice(measure, c(coupling_measures, "both", "proximity"), TRUE, call = call)
  if ("both" %in% measure) measure <- union(coupling_measures, setdiff(measure, "both"))
  coupled <- setdiff(measure, "proximity")
  c(if (length(coupled) > 0) choose_measures(x, coupled, call), intersect("proximity", measure))
}

check_null_applies <- function(null, measures, call = caller_env()) {
  if (is.null(null) || !identical(measures, "proximity")) return(invisible())
  raise_error("argument", c("Proximity has no null model.",
                            i = "Leave out {.arg null}, or choose another {.arg measure}."),
              call = call)
}

describe_similarity <- function(value, type, measure) {
  paste(if (value == "correlation") "the correlation of" else value, type, measure)
}

# Hidalgo's: of the nodes with Balassa's advantage in the commoner of two layers, the share that
# have it in the other too. NA for two layers that nobody exports.
layer_proximity <- function(x, call = caller_env()) {
  observed <- observed_exports(x, call)
  check_memory(8 * length(x$layers)^2, "The matrix of all layers",
               "Merge layers with {.fn aggregate_layers}.", call)
  advantage <- filter_advantage(list(observed = observed, expected = balassa_expected(observed),
                                     threshold = 1))
  ubiquity <- colSums(advantage)
  proximity <- crossprod(advantage)
  for (layer in seq_along(ubiquity)) {
    proximity[, layer] <- ratio_of(proximity[, layer], pmax.int(ubiquity, ubiquity[[layer]]))
  }
  proximity
}

# Takes from each pair what its layers' sizes predict (a smooth surface over both), and each layer's
# own level, by least squares over pairs of two different layers. The mean is kept.
detrend_similarity <- function(similarity, size) {
  n <- length(size)
  basis <- size_basis(size)
  diagonal <- seq(1, n * n, by = n + 1)
  similarity[diagonal] <- 0
  level <- sum(similarity) / (n * (n - 1))
  projected <- similarity %*% basis
  # The trend is tcrossprod(left, right). Filling the diagonal with the trend's own values, until
  # they settle, fits it to the other cells alone.
  own <- rep(level, n)
  for (step in seq_len(1000)) {
    filled <- projected + own * basis
    surface <- basis %*% crossprod(basis, filled)
    lift <- drop((filled - surface) %*% colMeans(basis))
    left <- cbind(surface, lift, 1)
    right <- cbind(basis, 1, lift)
    before <- own
    own <- rowSums(left * right)
    if (max(abs(own - before)) < 1e-13) break
  }
  similarity - tcrossprod(cbind(left, -level), cbind(right, 1))
}

# Orthonormal natural splines and a constant, with more knots for more layers.
size_basis <- function(size) {
  pieces <- min(max(floor(0.75 * sqrt(length(size))) - 1, 1), 9)
  knots <- setdiff(stats::quantile(size, seq_len(pieces - 1) / pieces, names = FALSE), range(size))
  curves <- if (max(size) > min(size)) splines::ns(size, knots = knots)
  factored <- qr(cbind(rep(1, length(size)), curves))
  qr.Q(factored)[, seq_len(factored$rank), drop = FALSE]
}
