people <- data.frame(node = c("Cy", "Ada", "Bo"), office = c("York", "Hull", "York"), age = 3:1)
advice <- multiplex(data.frame(layer = c("a", "b"), from = c("Ada", "Bo"), to = "Cy", weight = 2))
in_order <- data.frame(people[c(2, 3, 1), ], row.names = NULL)

with_attributes <- function(table, x = advice) node_attributes(`node_attributes<-`(x, table))

test_that("rows are matched to nodes however the table names them", {
  expect_identical(node_attributes(advice), data.frame(node = advice$nodes))
  expect_identical(with_attributes(people), in_order)
  expect_identical(with_attributes(data.frame(people[-1], row.names = people$node)), in_order)
  expect_identical(with_attributes(data.frame(people[-1], who = factor(people$node))), in_order)
  expect_identical(with_attributes(in_order[-1]), in_order)
  expect_identical(with_attributes(NULL), node_attributes(advice))
  expect_message(some <- with_attributes(people[-1, ]), "Cy", class = "multirecip_message")
  expect_identical(some$age, c(2L, 1L, NA))
})

test_that("numbers name the nodes only under a telling header", {
  x <- multiplex(data.frame(layer = "a", from = 1:2, to = 3))
  expect_identical(with_attributes(data.frame(rank = 3:1), x)$rank, 3:1)
  expect_identical(with_attributes(data.frame(ID = 3:1, age = 7:9), x)$age, 9:7)
})

test_that("a table that cannot be matched is refused", {
  expect_refusal(with_attributes(people[1:2, -1]), "argument", "2 rows for 3 nodes")
  expect_refusal(with_attributes(people[c(1, 1:3), ]), "repeated_name", "Cy")
  expect_refusal(with_attributes(transform(people, node = tolower(node))), "unknown_name", "cy")
  expect_refusal(with_attributes(transform(people, age = I(as.list(age)))), "column", "age")
  expect_refusal(with_attributes(1:3), "argument", "data frame")
})

test_that("parts and merges keep the attributes", {
  x <- advice
  node_attributes(x) <- people
  for (changed in list(x[, "a"], aggregate_layers(x), binarize(x), symmetrize(x))) {
    expect_identical(node_attributes(changed), in_order)
  }
  expect_identical(node_attributes(x[people$node[1:2], ]), people[1:2, ])
  expect_output(print(x), "Node attributes: office, age")
})
