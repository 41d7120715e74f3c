# A view is what a plot or a classification looks at: a `coupling`, some of its `types` and
# `measures`, and the `statistic` and `threshold` by which pairs are judged.

judging_statistics <- c("z", "z_calibrated", "p_adjusted")

# `value` is one more that the view must be able to give.
new_view <- function(x, type = NULL, measure = NULL, statistic = NULL, threshold = NULL,
                     value = "rescaled", null = NULL, call = caller_env()) {
  given <- unpack_source(x, "x", call)
  statistic <- choose_statistic(given$coupling, statistic, call)
  view <- list(
    types = choose_types(given, type, call = call),
    measures = measures_at_hand(given, measure, call), value = value,
    statistic = statistic, threshold = choose_threshold(statistic, threshold, call)
  )
  if (statistic == "p_adjusted") {
    check_tested(given$coupling, view$types, view$measures, call, "Or judge by {.val z}.")
  }
  x <- under_null(x, null, view$types, view$measures, call = call)
  view$coupling <- coupling_with(x, view$types, view$measures, c(statistic, value), call = call)
  view
}

# The view for a plot of one value. If the coupling was tested it judges by the test, for the plot
# to mark what is significant, unless `statistic` or `threshold` is that of a z.
new_value_view <- function(x, type, measure, value, statistic, threshold, null,
                           call = caller_env()) {
  own <- if (value %in% judging_statistics) value else "z"
  view <- new_view(x, type, measure, own, threshold, value, null, call)
  by_test <- all(own != value, statistic == "p_adjusted", threshold < 1,
                 holds_sums(view$coupling, view$types, view$measures, "p_adjusted"))
  if (by_test) view[c("statistic", "threshold")] <- list("p_adjusted", threshold %||% 0.05)
  view
}

choose_statistic <- function(coupling, statistic, call = caller_env()) {
  statistic <- statistic %||% if (is.null(coupling[["test"]])) "z" else "p_adjusted"
  check_choice(statistic, judging_statistics, call = call)
}

choose_threshold <- function(statistic, threshold, call = caller_env()) {
  if (statistic != "p_adjusted") return(check_positive(threshold %||% 2, "threshold", call))
  threshold <- threshold %||% 0.05
  if (!is_number(threshold) || threshold <= 0 || threshold >= 1) {
    refuse_argument(threshold, "a level between 0 and 1 when pairs are judged by p-values",
                    "threshold", call)
  }
  threshold
}

# As `pair_values()`, but p-values become scores that read like a z: their -log10, with a sign.
view_values <- function(view, type, measure, value) {
  values <- pair_values(view$coupling, type, measure, value)
  if (value != "p_adjusted") return(values)
  -log10(pmax(values, 1e-300)) * tested_side(view$coupling, type, measure)
}

# The same, with NA for a layer with itself.
off_diagonal_values <- function(view, type, measure, value) {
  values <- view_values(view, type, measure, value)
  values[diagonal_places(view$coupling)] <- NA
  values
}

# The values of the first panel that lacks the fewest. Complete layers have no binary ones.
leading_values <- function(view, value) {
  best <- NULL
  for (type in view$types) {
    for (measure in view$measures) {
      values <- off_diagonal_values(view, type, measure, value)
      if (sum(is.na(values)) == length(diagonal_places(view$coupling))) return(values)
      if (is.null(best) || sum(is.na(values)) < sum(is.na(best))) best <- values
    }
  }
  best
}

marks_tests <- function(view) view$statistic == "p_adjusted" && view$value != "p_adjusted"

# 1 for each pair that is significantly above chance, -1 for each below, and 0 for the others.
significant_sides <- function(view, type, measure) {
  sides <- verdict_of(view_values(view, type, measure, "p_adjusted"), view) - 2L
  replace(sides, is.na(sides), 0L)
}

# The threshold, on the scale of `view_values()`.
score_cut <- function(view) {
  if (view$statistic == "p_adjusted") -log10(view$threshold) else view$threshold
}

# Calls `f(type, measure)` for each of the view's kinds, and stacks the data frames that it gives.
stack_kinds <- function(view, f, measures = view$measures) {
  types <- rep(view$types, each = length(measures))
  parts <- Map(function(type, measure) {
    part <- f(type, measure)
    list2DF(c(list(type = rep(type, nrow(part)), measure = rep(measure, nrow(part))), part))
  }, types, rep(measures, length(view$types)))
  data.table::setDF(data.table::rbindlist(parts))
}
