# Plots and applications take any stage of an analysis, and ask here for the coupling they need.

# The values that tell how strong a coupling is: 0 at chance, and 1 at most.
effect_values <- c("rescaled", "relative", "correlation")

interval_values <- c("correlation", "conf_low", "conf_high")

# `x` itself, unless another null model is asked for. What was tested is then tested again.
under_null <- function(x, null, types, measures, threads = NULL, call = caller_env()) {
  if (is.null(null)) return(x)
  held <- unpack_source(x, "x", call)$coupling
  x <- as_coupling(x, types, measures, threads = threads, call = call, null = null)
  if (is.null(held[["test"]])) return(x)
  settings <- c(settings_of_test(held, measures), threads = threads)
  as_tested(x, types, measures, list(), settings, call)
}

# Arguments of `coupling_test()` that ask the same question as the test in `coupling`, if it has
# one. The usual level is left out, since to name a level asks for all intervals.
settings_of_test <- function(coupling, measures) {
  test <- coupling[["test"]]
  c(test[c("adjust", "alternative")], level = setdiff(test[["level"]], 0.95),
    net = if (isTRUE(test[["net"]]) && "multireciprocity" %in% measures) TRUE)
}

# A coupling with correlations for these types and measures: that of `x` if it has them. A new test
# is made `like` that of a coupling.
as_correlated <- function(x, types, measures, call = caller_env(), threads = NULL, like = NULL,
                          null = NULL) {
  given <- unpack_source(x, "x", call)
  types <- choose_types(given, types, call = call)
  measures <- measures_at_hand(given, measures, call)
  if (is.null(null) && holds_sums(given$coupling, types, measures, "correlation")) {
    return(given$coupling)
  }
  rlang::inject(coupling_test(x, types, "residual", measure = measures, compact = TRUE,
                              threads = threads, null = null,
                              !!!settings_of_test(like %||% given$coupling, measures)))
}

# A coupling that can give these values: that of `x` if it can.
coupling_with <- function(x, types, measures, values, threads = NULL, call = caller_env()) {
  calibrate <- "z_calibrated" %in% values
  correlate <- "correlation" %in% values
  held <- unpack_source(x, "x", call)$coupling
  if (calibrate || !correlate) x <- as_coupling(x, types, measures, calibrate, threads, call)
  if (correlate) as_correlated(x, types, measures, call, threads, like = held) else x
}

holds_correlations <- function(coupling) {
  "correlation" %in% values_held(coupling, types_of(coupling)[1])
}

# The places at which a coupling holds these pairs, NA where it does not.
places_of_pairs <- function(coupling, first, second) {
  places <- triangle_place(first, second)
  if (is.null(coupling$pairs)) return(places)
  match(places, triangle_place(coupling$pairs$first, coupling$pairs$second))
}

# The coupling of just the pairs at some places.
keep_places <- function(coupling, places) {
  coupling$sums <- map_leaves(function(sums) sums[places], coupling$sums)
  coupling$pairs <- layers_at(coupling, places)
  coupling
}

# A large test leaves out its standard errors, which are then found for just the pairs held.
ready_for_intervals <- function(coupling, types = types_of(coupling)) {
  pairs <- count_pairs(coupling$pairs, length(coupling$multiplex$layers))
  if (pairs > 0 && holds_correlations(coupling)) with_std_errors(coupling, types) else coupling
}

# The pairs at some places, with their correlations and intervals.
intervals_at <- function(coupling, type, measure, places) {
  coupling$sums <- lapply(coupling$sums[type], `[`, measure)
  coupling <- ready_for_intervals(keep_places(coupling, places))
  values <- lapply(rlang::set_names(interval_values), function(value) {
    if (length(places) > 0) pair_values(coupling, type, measure, value) else double()
  })
  layers <- coupling$multiplex$layers
  list2DF(c(list(layer1 = layers[coupling$pairs$first], layer2 = layers[coupling$pairs$second]),
            values))
}
