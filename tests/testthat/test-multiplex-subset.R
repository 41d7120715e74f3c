test_that("a subset is the same subset of the array", {
  withr::local_seed(3)
  directed <- multiplex(random_link_rows(90), labels = c("02" = "Meat"))
  for (x in list(directed, symmetrize(directed))) {
    for (i in list(c(7, 2, 5), -1, c("n3", "n1"), rep(c(TRUE, FALSE), 4))) {
      for (j in list(3:2, "02", c(TRUE, FALSE, TRUE))) {
        part <- x[i, j]
        expect_identical(as.array(part), as.array(x)[i, , j, drop = FALSE][, i, , drop = FALSE])
        expect_true(x$directed || all(part$from < part$to))
      }
    }
  }
  expect_identical(directed[, "02"]$labels, "Meat")
  expect_identical(directed[, ], directed)
  expect_note(directed[1:3, ], "kept 3 of 8 nodes")
})

test_that("bad indices are refused", {
  x <- multiplex(data.frame(layer = c("a", "b"), from = 1:2, to = 2:3))
  expect_refusal(x[, "c"], "index", "no layer called \"c\"")
  for (j in list(3, 0, NA, c(1, 1), c(-1, 2), 1.5, FALSE, c(TRUE, TRUE, TRUE), list(1))) {
    expect_refusal(x[, j], "index")
  }
  expect_refusal(x[1, ], "too_few_nodes")
  expect_refusal(x[1:2], "argument", "comma")
})

test_that("R's tools for lists still work", {
  x <- multiplex(data.frame(layer = c("a", "b"), from = 1:2, to = 2:3))
  expect_output(utils::str(x), "offsets")
  expect_true(all.equal(x, x))
  expect_match(all.equal(x, x[, 2:1]), "layers", all = FALSE)
})

test_that("sorting makes the order of the rows irrelevant", {
  withr::local_seed(1)
  edges <- transform(random_link_rows(60, n_layers = 11), layer = sub("^0", "", layer))
  make <- function(rows) {
    multiplex(edges[rows, ], nodes = unique(c(edges$from[rows], edges$to[rows])),
              labels = c("10" = "ten"), directed = TRUE)
  }
  x <- sort(make(1:60))
  expect_identical(sort(make(60:1)), x)
  expect_identical(x$layers, as.character(1:11))
  expect_identical(x$labels[10], "ten")
  expect_links(x, link_text(multiplex(edges)))
  expect_identical(sort(x, decreasing = TRUE), x[8:1, 11:1])
})
