test_that("layer sizes are drawn for few layers and for many", {
  for (x in list(renamed_trade(c("a", "NA"), "empty"), simulate_trade(15, 45, seed = 1))) {
    sizes <- layer_summary(x)
    plot <- plot(x)
    rows <- plot$data[order(plot$data$panel, match(plot$data$layer, x$layers)), ]
    expect_equal(rows$size, c(sizes$links, sizes$weight))
    expect_draws(plot)
  }
  expect_identical(unique(plot(binarize(x))$data$panel), "Links")
})
