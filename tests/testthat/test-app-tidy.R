links <- as.data.frame(separate_groups(6, nodes = 40))
names <- paste("Product", letters[1:6])
trade <- multiplex(links, labels = names)
label_of <- function(layers) names[match(layers, trade$layers)]

test_that("tidy tables are the data frames, with each layer's label", {
  advantage <- export_advantage(trade)
  for (result in list(layer_taxonomy(trade), independent_groups(trade), advantage)) {
    table <- tidy(result)
    expect_identical(class(table), "data.frame")
    expect_identical(table$label, label_of(table$layer))
    expect_identical(table[names(as.data.frame(result))], as.data.frame(result))
  }
  expect_identical(tidy(layer_taxonomy(trade), k = 6)$group, 1:6)
  ranks <- tidy(fitness_complexity(advantage, "eci"))
  expect_identical(ranks$label, c(trade$nodes, names))
  expect_identical(unique(tidy(export_advantage(multiplex(links)))$label), trade$layers)
})

test_that("a product space's table labels both ends", {
  skip_if_not_installed("igraph")
  table <- tidy(product_space(trade))
  expect_identical(c(table$label1, table$label2), label_of(c(table$layer1, table$layer2)))
})
