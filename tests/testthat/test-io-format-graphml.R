skip_if_not_installed("xml2")

test_that("GraphML: the links' attribute called layer makes the layers", {
  path <- text_file(
    "office.graphml",
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    '<key id="d0" for="edge" attr.name="layer" attr.type="string"/>',
    '<key id="d1" for="edge" attr.name="weight" attr.type="double"/>',
    '<graph edgedefault="directed">',
    '<node id="Ada"/><node id="Bo"/><node id="Cy"/>',
    '<edge source="Ada" target="Bo"><data key="d0">advice</data><data key="d1">3.0</data></edge>',
    '<edge source="Ada" target="Bo"><data key="d0">lunch</data><data key="d1">2.0</data></edge>',
    '<edge source="Cy" target="Ada"><data key="d0">advice</data><data key="d1">1.0</data></edge>',
    "</graph></graphml>"
  )
  expect_read_as(read_multiplex(path), c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Ada Bo 2"))
})

read_graphml_lines <- function(...) read_quietly(c("<graphml>", ..., "</graphml>"), "a.xml")

three_nodes <- "<node id='A'/><node id='B'/><node id='C'/>"

test_that("igraph and we read each other's files", {
  skip_if_not_installed("igraph")
  path <- withr::local_tempfile(fileext = ".graphml")
  x <- office_multiplex()
  write_multiplex(x, path)
  graph <- igraph::read_graph(path, "graphml")
  links <- igraph::as_data_frame(graph)
  expect_identical(paste(links$layer, links$from, links$to, links$weight), link_text(x))
  expect_identical(igraph::vertex_attr(graph, "age"), x$node_attributes$age)
  igraph::write_graph(graph, path, "graphml")
  y <- suppressMessages(read_multiplex(path))
  expect_identical(list(link_text(y), y$sides, y$undirected, y$node_attributes$town),
                   list(link_text(x), x$sides, x$undirected, x$node_attributes$town))
})

test_that("defaults, an edge's own direction and several graphs are heeded", {
  x <- read_graphml_lines(
    "<key id='w' for='edge' attr.name='weight'><default>7</default></key>",
    "<graph id='p' edgedefault='undirected'>", three_nodes, "<edge source='A' target='B'/></graph>",
    "<graph id='q' edgedefault='directed'>", three_nodes, "<edge source='A' target='C'/>",
    "<edge source='B' target='C' directed='false'><data key='w'>2</data></edge></graph>"
  )
  expect_links(x, "p A B 7", "p B A 7", "q A C 7", "q B C 2", "q C B 2")
  expect_identical(layer_directed(x), c(p = FALSE, q = TRUE))
})

test_that("what a multiplex cannot hold, and what is no GraphML, is refused", {
  graph <- function(...) read_graphml_lines("<graph>", three_nodes, ..., "</graph>")
  expect_refusal(graph("<hyperedge/>"), "format", "hyperedges")
  expect_refusal(graph("<edge source='A' target='Z'/>"), "unknown_name", "edge 1.*Z")
  expect_refusal(graph("<edge source='A' target='B'>"), "damaged_file")
  expect_refusal(read_lines_as("<!DOCTYPE g [<!ENTITY a 'b'>]><graphml>&a;</graphml>"), "format",
                 "entities")
})

test_that("keys of one name are one attribute, as networkx has a key for each type of value", {
  skip_if_not_installed("xml2")
  key <- '<key id="%s" for="edge" attr.name="%s" attr.type="%s"/>'
  x <- read_lines_as(name = "x.graphml", c(
    "<graphml>",
    sprintf(key, 1:4, rep(c("weight", "layer"), 2), c("long", "long", "double", "string")),
    '<graph edgedefault="directed"><node id="A"/><node id="B"/>',
    '<edge source="A" target="B"><data key="1">2</data><data key="2">7</data></edge>',
    '<edge source="B" target="A"><data key="3">5.0</data><data key="4">b</data></edge>',
    "</graph></graphml>"
  ))
  expect_links(x, "7 A B 2", "b B A 5")
})
