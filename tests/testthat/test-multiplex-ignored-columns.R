test_that("multiplex() does not add up several years in silence", {
  edges <- data.frame(year = c(2019, 2020, 2020), layer = "ore", from = c("PER", "PER", "CHL"),
                      to = c("CHL", "CHL", "PER"), weight = c(10, 12, 5))
  result <- tryCatch(multiplex(edges), error = identity, warning = identity)
  expect_s3_class(result, c("multirecip_error", "multirecip_warning"))
  if (inherits(result, "condition")) expect_match(said(result), "2019.*2020")
})

edges <- data.frame(layer = c("ore", "ore", "cars"), from = c("A", "B", "A"), to = "C")

test_that("any column that says time, flow or direction gets the warning", {
  columns <- list(
    refYear = c(2019, 2020, 2020), Period = c("2019Q1", "2019Q2", "2019Q1"), t = 2001:2003,
    date = as.Date("2019-12-31") + 0:2, `Trade Flow` = c("Export", "Import", "Export"),
    flowCode = "M", flow = c(1, 2, 1), direction = factor(c("in", "out", "out")),
    Type = "Undirected", directed = c(TRUE, TRUE, FALSE),
    Indicator = c("Imports", "Exports", "Exports"), to_layer = c("ore", "cars", "cars")
  )
  for (name in names(columns)) {
    warning <- expect_warning(multiplex(replace(edges, name, columns[name])),
                              class = "multirecip_warning_ignored_column")
    expect_identical(warning$column, name)
  }
})

test_that("a column that changes nothing is passed over in silence", {
  columns <- list(year = 2020, Year = c(2019, 2019, 2020), flow = "Export", Flow = c(2.5, 70, 9),
                  time = c(12, 40, 7), type = c("sea", "air", "sea"), Type = "Directed")
  for (name in names(columns)) expect_silent(multiplex(replace(edges, name, columns[name])))
  expect_silent(multiplex(transform(edges, year = 1:3), layer = "year"))
  expect_silent(multiplex(transform(edges, directed = layer == "ore"), directed = c(cars = FALSE)))
})

test_that("a graph's link attributes get the same warning", {
  skip_if_not_installed("igraph")
  columns <- list(year = c(2019, 2020, 2020), Type = "Undirected", to_layer = "cars")
  for (name in names(columns)) {
    links <- replace(transform(edges[c("from", "to", "layer")], weight = 2), name, columns[name])
    expect_warning(as_multiplex(igraph::graph_from_data_frame(links)), name,
                   class = "multirecip_warning_ignored_column")
  }
})

test_that("a list's tables that have layers of their own get it too", {
  expect_warning(as_multiplex(list(`2019` = transform(edges, weight = 2))), "2019",
                 class = "multirecip_warning_ignored_column")
})
