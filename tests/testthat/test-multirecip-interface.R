# fixtures/interface.txt lists each released function and method with its arguments. Lines may be
# added, and arguments added at the end of a line.

test_that("every released function keeps its arguments, in their order", {
  released <- strsplit(readLines(test_path("fixtures", "interface.txt")), " ")
  names(released) <- vapply(released, `[`, "", 1)
  namespace <- asNamespace("multirecip")
  for (name in names(released)) {
    wanted <- released[[name]][-1]
    expect_equal(head(names(formals(get(name, namespace))), length(wanted)), wanted, label = name)
  }
  methods <- getNamespaceInfo(namespace, "S3methods")
  public <- c(getNamespaceExports(namespace), paste(methods[, 1], methods[, 2], sep = "."))
  expect_setequal(names(released), public)
})

test_that("tables keep their columns", {
  tests <- quietly(coupling_test(simulate_trade(12, 2, seed = 1), "binary"))
  expect_named(tests, c(
    "layer1", "layer2", "type", "measure", "observed", "expected", "sd", "rescaled", "z",
    "z_calibrated", "p_value", "p_adjusted", "direction", "method", "approximation_poor", "note",
    "correlation", "conf_low", "conf_high", "statistic"
  ))
})
