test_that("Gephi: links whose Type is Undirected are undirected", {
  path <- text_file(
    "edges.csv",
    "Source,Target,Type,Id,Label,Weight,Relation",
    "Ada,Bo,Undirected,0,,3,work",
    "Cy,Bo,Undirected,1,,2,work",
    "Cy,Ada,Undirected,2,,5,lunch"
  )
  expect_read_as(read_multiplex(path), c("work Ada Bo 3", "work Bo Cy 2", "lunch Ada Cy 5"),
               directed = FALSE)
})

test_that("Gephi: where Type is mixed, the undirected links go both ways", {
  path <- text_file(
    "edges.csv",
    "Source,Target,Type,Id,Label,Weight,Relation",
    "Ada,Bo,Directed,0,,3,advice",
    "Cy,Ada,Undirected,1,,5,lunch"
  )
  expect_read_as(read_multiplex(path), c("advice Ada Bo 3", "lunch Ada Cy 5", "lunch Cy Ada 5"))
})

test_that("Gephi's own export needs no argument, and may mix both kinds in a layer", {
  lines <- c("Source,Target,Type,Id,Label,timeset,Weight", "A,B,Directed,0,,,3",
             "B,C,Undirected,1,,,2")
  expect_links(read_lines_as(lines), "layer A B 3", "layer B C 2", "layer C B 2")
  expect_refusal(read_lines_as(c(lines, rep(lines[2], 70), "A,C,Both,2,,,1")), "column", "line 74")
  expect_refusal(read_lines_as(c("source,target,type", "A,B,friend")), "column", "layer")
})

test_that("flows are never added up, or turned the wrong way", {
  read_flows <- function(header, flows, ...) {
    read_lines_as(c(header, paste0("ore,A,B,5,", flows)), ...)
  }
  expect_refusal(read_flows("layer,exporter,importer,value,Trade Flow", c("Import", "Export")),
                 "several", "Trade Flow.*read_comtrade")
  expect_refusal(read_flows("layer,from,to,value,direction", c("in", "out")), "several")
  reports <- "layer,reporter,partner,value,flow"
  expect_refusal(read_flows(reports, "M", from = "reporter", to = "partner"), "column", "Swap")
  expect_links(read_flows(reports, "M", from = "partner", to = "reporter"), "ore B A 5")
  expect_links(read_flows(reports, "X", from = "reporter", to = "partner"), "ore A B 5")
  expect_message(read_flows("layer,from,to,value,flow", "Imports"), "Imports")
  expect_message(read_flows("layer,from,to,value,direction", c("north", "south")), "north, south")
})

test_that("time under other names is heeded", {
  rows <- c("a,A,B,2001", "a,A,B,2002")
  expect_refusal(read_quietly(c("layer,from,to,Yr", rows)), "several", "2001 and 2002")
  expect_message(read_lines_as(c("layer,from,to,period", rows), weight = FALSE), "2001, 2002")
  expect_links(read_quietly(c("layer,from,to,period", rows), year = 2002), "a A B 1")
})

test_that("the layer of the target is known under many names", {
  for (ends in c("layer,layer_2", "layer_i,layer_j", "relation,relation.1", "srcLayer,dstLayer")) {
    expect_links(read_quietly(c(paste0("from,to,", ends), "A,B,p,p", "A,C,p,q")), "p A B 1")
  }
  expect_links(read_quietly(c("from,to,layer,layer_name", "A,B,1,work")), "1 A B 1")
})
