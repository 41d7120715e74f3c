# Layers of the real sizes that have nothing to do with each other. The vignettes hold their claims
# against these: what shows here too is no finding.

# Each layer with its nodes renamed at random, which keeps its weights as they are.
relabel_layers <- function(x, seed) {
  links <- as.data.frame(x)
  withr::with_seed(seed, for (layer in x$layers) {
    rows <- links$layer == layer
    renamed <- stats::setNames(sample(x$nodes), x$nodes)
    links[rows, c("from", "to")] <- list(renamed[links$from[rows]], renamed[links$to[rows]])
  })
  multirecip::multiplex(links, nodes = x$nodes, layers = x$layers, labels = x$labels)
}

# Independent draws from each layer's null model, which keep every node's size in every layer.
draw_unrelated <- function(x, type, count, null = NULL) {
  stats::simulate(multirecip::fit_null(x, type, null = null), count, seed = 1)
}

format_figures <- function(values) vapply(round(values, 2) + 0, format, "")

# The range of each figure over some draws, as text.
range_over <- function(draws, figures_of) {
  apply(do.call(cbind, lapply(draws, figures_of)), 1, function(values) {
    paste(unique(format_figures(range(values))), collapse = " to ")
  })
}

beside_unrelated <- function(figures_of, real, draws) {
  data.frame(real = format_figures(figures_of(real)), unrelated = range_over(draws, figures_of))
}
