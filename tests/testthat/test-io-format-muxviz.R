test_that("a config finds its files from wherever muxViz was started", {
  config <- local_file(c("data/toy/a.edges;Work;data/toy/layout.txt",
                         "C:\\toy\\b.edges;Play;data/toy/layout.txt",
                         "c.edges;None;data/toy/layout.txt"), "toy_config.txt")
  folder <- dirname(config)
  local_file("1 2 5", "a.edges", folder)
  local_file("2 3", "b.edges", folder)
  local_file(raw(), "c.edges", folder)
  expect_refusal(read_multiplex(config), "file", "layout.txt.*line 1")
  local_file(c("nodeLabel nodeID nodeX", "\"A a\" 1 0", "B 2 0", "C 3 0"), "layout.txt", folder)
  x <- read_multiplex(config)
  expect_links(x, "Work A a B 5", "Play B C 1")
  expect_identical(x$layers, c("Work", "Play", "None"))
  expect_same_multiplex(read_multiplex(zip_folder(folder)), x)
  expect_links(read_multiplex(file.path(folder, c("a.edges", "b.edges")), "muxviz"),
               "a 1 2 5", "b 2 3 1")
})

test_that("an extended list leaves out links between layers, and may use labels", {
  config <- local_file("toy.edges;names.txt;places.txt", "toy_config.txt")
  local_file(c("layerID layerLabel", "1 p", "2 q"), "names.txt", dirname(config))
  local_file(c("nodeID nodeLabel", "1 A", "2 B"), "places.txt", dirname(config))
  for (edges in list(c("1 2 2 2 7", "1 1 1 2 1"), c("A q B q 7", "A p A q 1"))) {
    local_file(edges, "toy.edges", dirname(config))
    x <- suppressMessages(read_multiplex(config))
    expect_links(x, "q A B 7")
    expect_note(x, "1 link between layers")
  }
})

test_that("muxViz: a message says how many links between layers were left out", {
  folder <- new_folder()
  text_file("town_layout.txt", "nodeID nodeLabel", "1 Mill", "2 Quay", "3 Fort", folder = folder)
  text_file("town_layers.txt", "layerID layerLabel", "1 road", "2 rail", folder = folder)
  path <- text_file("town.edges", "1 1 2 1 3", "3 2 2 2 4", "1 1 3 2 9", "2 2 1 1 7",
                    folder = folder)
  expect_read_as(read_multiplex(path), c("road Mill Quay 3", "rail Fort Quay 4"))
  expect_message(read_multiplex(path), "2\\s+links\\s+between\\s+layers")
})

test_that("muxViz: a link between layers is left out when read.table() named the second layer.1", {
  edges <- utils::read.table(header = TRUE, text = c(
    "from layer to layer weight",
    "Mill road Quay road 3",
    "Fort rail Quay rail 4",
    "Mill road Fort rail 9"
  ))
  expect_links_or_refusal(as_multiplex(edges), c("road Mill Quay 3", "rail Fort Quay 4"),
                          "layer\\.1")
})

test_that("the highest ids among the links are the counts of nodes and layers, as muxViz asks", {
  x <- multiplex(data.frame(layer = "a", from = "A", to = "B"), nodes = c("A", "B", "C", "D"),
                 layers = c("a", "b"))
  path <- file.path(withr::local_tempdir(), "x.edges")
  write_multiplex(x, path)
  links <- utils::read.table(path)
  expect_identical(c(max(links[c(1, 3)]), max(links[c(2, 4)])), c(4L, 2L))
  expect_same_multiplex(read_multiplex(path), x)
  expect_links(round_trip(x, "x.edges", meta = FALSE), "a A B 1")
})
