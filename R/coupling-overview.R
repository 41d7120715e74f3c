# The headline figures of each type and measure, over pairs of two different layers. A coupling
# holds them, so that it prints at once however many pairs it has.

overview_of <- function(coupling, engine = new_engine()) {
  bind_kinds(coupling, headline_rows(coupling, engine))
}

overview_of_test <- function(coupling) {
  kinds <- coupling_kinds(coupling)
  bind_kinds(coupling, Map(test_overview_row, kinds$type, kinds$measure, list(coupling)))
}

# NULL for a coupling with no test. Tests saved in format 1 hold no overview.
test_overview <- function(coupling) {
  if (!is.null(coupling[["test"]])) coupling$test[["overview"]] %||% overview_of_test(coupling)
}

bind_kinds <- function(coupling, rows) {
  list2DF(c(coupling_kinds(coupling), do.call(Map, c(list(c), unname(rows)))))
}

# As `pair_values()`, with NA for a layer with itself.
values_off_diagonal <- function(coupling, type, measure, value) {
  values <- pair_values(coupling, type, measure, value)
  values[diagonal_places(coupling)] <- NA
  values
}

# A test with no correlations has NA for them.
test_overview_row <- function(type, measure, coupling) {
  values <- function(value) values_off_diagonal(coupling, type, measure, value)
  sides <- tested_side(coupling, type, measure) * (values("p_adjusted") <= 0.05)
  correlation <- if (holds_correlations(coupling)) values("correlation") else NA_real_
  best <- which.max(correlation)[1]
  bounds <- if (!is.na(best)) intervals_at(coupling, type, measure, best)
  c(
    list(above = sum(sides > 0, na.rm = TRUE), below = sum(sides < 0, na.rm = TRUE),
         untested = sum(is.na(sides)) - length(diagonal_places(coupling)),
         correlation = stats::median(correlation, na.rm = TRUE),
         best_correlation = correlation[best], conf_low = bounds$conf_low %||% NA_real_,
         conf_high = bounds$conf_high %||% NA_real_),
    layers_at(coupling, best)
  )
}
