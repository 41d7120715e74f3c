# Simulated groups that share nothing but the sizes of the nodes.
separate_groups <- function(layers = 9, seed = 1, nodes = 80) {
  simulate_trade(nodes, layers, seed, groups = 3, shared = 0, grouped = 2, skew = 1)
}

with_empty_layer <- function(x) {
  multiplex(as.data.frame(x), nodes = x$nodes, layers = c(x$layers[1], "empty", x$layers[-1]))
}

# Draws for real, since a ggplot finds most of its faults only then.
expect_drawn <- function(figure) {
  expect_s3_class(figure, "ggplot")
  withr::local_pdf(NULL)
  expect_no_warning(print(figure))
}
