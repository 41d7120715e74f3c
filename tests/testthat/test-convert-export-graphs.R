rich_multiplexes <- function() {
  mixed <- symmetrize(simulate_trade(8, 3, seed = 1, links = 60), layers = 2)
  mixed <- as_multiplex(as.array(mixed), directed = layer_directed(mixed))
  visits <- matrix(c(1, 0, 2, 0, 3, 1), 2, dimnames = list(c("A", "B"), c("C", "D", "E")))
  two_sides <- as_multiplex(list(a = visits, b = visits + 1), directed = FALSE)
  lapply(list(mixed, two_sides), function(x) {
    n <- length(x$nodes)
    node_attributes(x) <- data.frame(age = 20 + seq_len(n), office = c(NA, rep("Hull", n - 1)))
    x
  })
}

test_that("igraph and tidygraph keep attributes, sides and each layer's direction", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("tidygraph")
  for (x in rich_multiplexes()) {
    graphs <- as_igraph_list(x)
    expect_identical(vapply(graphs, igraph::is_directed, NA), layer_directed(x))
    expect_equal(unname(vapply(graphs, igraph::ecount, 0)), layer_summary(x)$links)
    expect_identical(igraph::vertex_attr(graphs[[1]], "type"), x$sides)
    expect_same_multiplex(as_multiplex(graphs), x)
    expect_same_multiplex(as_multiplex(igraph::as.igraph(x)), x)
    expect_same_multiplex(as_multiplex(tidygraph::as_tbl_graph(x)), x)
  }
})

test_that("network keeps them too", {
  skip_if_not_installed("network")
  for (x in rich_multiplexes()) expect_same_multiplex(as_multiplex(as_network_list(x)), x)
})

test_that("multinet keeps attributes and each layer's direction", {
  skip_if_not_installed("multinet")
  x <- rich_multiplexes()[[1]]
  back <- as_multiplex(as_multinet(x))
  back$node_attributes <- back$node_attributes[names(x$node_attributes)]
  expect_same_multiplex(back, x)
})

test_that("the attributes of a list of graphs are pooled", {
  skip_if_not_installed("igraph")
  graph <- function(...) {
    nodes <- data.frame(...)
    igraph::graph_from_data_frame(data.frame(nodes$name[1], nodes$name[2]), vertices = nodes)
  }
  a <- graph(name = c("A", "B"), age = c(30, NA))
  b <- graph(name = c("C", "B"), age = c(50, 40), node = "x")
  expect_identical(node_attributes(as_multiplex(list(a, b))),
                   data.frame(node = LETTERS[1:3], age = c(30, 40, 50), node.1 = c(NA, "x", "x")))
  expect_message(as_multiplex(list(a, graph(name = c("A", "B"), age = 1:2))), "disagree")
  expect_message(as_multiplex(igraph::set_vertex_attr(a, "xy", value = list(1:2, 3:4))), "xy")
})
