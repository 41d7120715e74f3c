# The measures of how alike two layers are, for taxonomies and product spaces.

# As `choose_measures()`, with "both" and Hidalgo's proximity too.
choose_similarities <- function(x, measure, call = caller_env()) {
  measure <- check_choice(measure, c(coupling_measures, "both", "proximity"), TRUE, call = call)
  if ("both" %in% measure) measure <- union(coupling_measures, setdiff(measure, "both"))
  coupled <- setdiff(measure, "proximity")
  c(if (length(coupled) > 0) choose_measures(x, coupled, call), intersect("proximity", measure))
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
