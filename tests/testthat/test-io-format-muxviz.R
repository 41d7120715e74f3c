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
    x <- read_multiplex(config)
    expect_links(x, "q A B 7")
    expect_note(x, "1 link between layers")
  }
})
