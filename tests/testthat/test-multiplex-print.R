test_that("printing shows labels and fits a screen", {
  withr::local_seed(1)
  withr::local_options(width = 70)
  x <- multiplex(random_link_rows(900, n_layers = 40), layers = sprintf("%02d", 1:40),
                 labels = c("01" = strrep("Long label ", 20), "02" = "Meat"))
  shown <- capture.output(print(x))
  expect_match(shown[1], "8 nodes, 40 directed layers")
  expect_match(shown, "^02 Meat ", all = FALSE)
  expect_match(shown, "30 more layers", all = FALSE)
  expect_lt(length(shown), 24)
  expect_lte(max(nchar(shown)), 70)
  expect_output(print(summary(x)), "Made from 900 rows")
  expect_identical(display_layers(x, 10)[1:3], c("01 Long...", "02 Meat", "03"))
})

test_that("a simulated multiplex says so, even with no links", {
  x <- new_multiplex(c("A", "B"), "a", c(0L, 0L), integer(), integer(), double(), simulated = TRUE)
  expect_identical(describe_multiplex(x), "2 nodes, 1 directed layer, 0 links (simulated)")
  expect_output(print(binarize(symmetrize(aggregate_layers(x[2:1, ])))), "simulated")
})
