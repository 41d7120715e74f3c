# The headline figures of each type and measure, over pairs of two different layers. A coupling
# holds them, so that it prints at once however many pairs it has.

overview_of <- function(coupling) rows_by_kind(coupling, overview_row)

overview_of_test <- function(coupling) rows_by_kind(coupling, test_overview_row)

# NULL for a coupling with no test. Tests saved in format 1 hold no overview.
test_overview <- function(coupling) {
  if (!is.null(coupling[["test"]])) coupling$test[["overview"]] %||% overview_of_test(coupling)
}

rows_by_kind <- function(coupling, row_of) {
  kinds <- coupling_kinds(coupling)
  rows <- Map(row_of, kinds$type, kinds$measure, MoreArgs = list(coupling = coupling))
  list2DF(c(kinds, do.call(Map, c(list(c), unname(rows)))))
}

# As `pair_values()`, with NA for a layer with itself.
values_off_diagonal <- function(coupling, type, measure, value) {
  replace(pair_values(coupling, type, measure, value), diagonal_places(coupling), NA)
}

overview_row <- function(type, measure, coupling) {
  same <- length(diagonal_places(coupling))
  values <- function(value) values_off_diagonal(coupling, type, measure, value)
  middle <- function(x) stats::median(x, na.rm = TRUE)
  rescaled <- values("rescaled")
  best <- which.max(rescaled)[1]
  z <- values("z")
  c(
    list(pairs = length(z) - same, observed = middle(values("observed")),
         rescaled = middle(rescaled), z_above = sum(z > 2, na.rm = TRUE),
         z_below = sum(z < -2, na.rm = TRUE), z_missing = sum(is.na(z)) - same,
         best_rescaled = rescaled[best], best_z = z[best]),
    layers_at(coupling, best)
  )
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
         correlation = stats::median(correlation, na.rm = TRUE),
         best_correlation = correlation[best], conf_low = bounds$conf_low %||% NA_real_,
         conf_high = bounds$conf_high %||% NA_real_),
    layers_at(coupling, best)
  )
}
