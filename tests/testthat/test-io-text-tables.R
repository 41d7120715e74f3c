test_that("ditto marks do not fold rows into a name in silence", {
  start <- c("layer,from,to,weight,remark", "a,p,q,2,seen")
  for (rows in list(c("\",q,p,3,", "\",r,p,4,"), c("a,\",r,3,", "a,\",s,4,"),
                    c("a,q,p,3,\"", "a,r,p,4,\""))) {
    expect_refusal(read_lines_as(c(start, rows, "b,q,p,3,")), "damaged_file", "line 3.*ditto")
  }
})

test_that("the default output of write.table() is read", {
  path <- file.path(new_folder(), "links.tsv")
  edges <- data.frame(layer = "a", from = c("p", "r"), to = "q", weight = 2:3)
  for (way in list(list(sep = "\t"), list(), list(sep = ","), list(sep = ";", quote = FALSE))) {
    do.call(utils::write.table, c(list(edges, path), way))
    expect_read_as(read_multiplex(path), c("a p q 2", "a r q 3"))
  }
})
