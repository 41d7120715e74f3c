# From a coupling's sums to the values that users see, as a vector with one for each pair held.

test_values <- c("p_value", "p_adjusted", "direction")
fitted_values <- c("expected", "sd", "rescaled", "z", "z_calibrated", "relative")
residual_values <- c("correlation", "conf_low", "conf_high", "statistic")
coupling_values <- c("observed", fitted_values, test_values, residual_values)

# The positions of each pair's layers, as `first` and `second`.
pair_layers <- function(coupling) coupling$pairs %||% all_pairs(length(coupling$multiplex$layers))

# The places of the pairs of a layer with itself.
diagonal_places <- function(coupling) {
  if (!is.null(coupling$pairs)) return(which(coupling$pairs$first == coupling$pairs$second))
  layers <- seq_along(coupling$multiplex$layers)
  triangle_place(layers, layers)
}

# The places of the pairs in which either layer is one of those marked.
places_touching <- function(coupling, marked) {
  if (!any(marked)) return(integer())
  pairs <- pair_layers(coupling)
  which(marked[pairs$first] | marked[pairs$second])
}

# Formula "observed" in vignette("method").
half_totals <- function(coupling, type) {
  half <- layer_totals(coupling$multiplex, type) / 2
  if (!is.null(coupling$pairs)) return(half[coupling$pairs$first] + half[coupling$pairs$second])
  layers <- seq_along(half)
  half[sequence(layers)] + rep.int(half, layers)
}

# The variance left once the fits have taken their share, or NA if that is only rounding.
calibrated_variance <- function(sums) {
  left <- sums$variance - sums$absorbed
  replace(left, !(left > 1e-9 * sums$variance & sums$variance > 0), NA)
}

calibrated_excess <- function(sums) sums$overlap - sums$expected + sums$bias

# Formula "calibrated z" in vignette("method").
calibrated_z <- function(sums) calibrated_excess(sums) / sqrt(calibrated_variance(sums))

# Formula "rescaled" in vignette("method").
z_of <- function(sums) (sums$overlap - sums$expected) / sqrt(sums$variance)

# The excess overlap as a share of the room there is for it: up to the smaller layer's total, or
# down to the overlap that two binary layers cannot avoid.
# Formula "relative" in vignette("method").
relative_excess <- function(coupling, type, sums) {
  x <- coupling$multiplex
  totals <- layer_totals(x, type)
  pairs <- pair_layers(coupling)
  cells <- count_allowed(coupling$null$design, as.double(length(x$nodes))) / (2 - x$directed)
  least <- if (type == "binary") pmax(2 * half_totals(coupling, type) - cells, 0) else 0
  excess <- sums$overlap - sums$expected
  room <- pmin(totals[pairs$first], totals[pairs$second]) - sums$expected
  below <- which(excess < 0)
  room[below] <- (sums$expected - least)[below]
  replace(excess / room, sums$variance == 0, NA)
}

interval_end <- function(coupling, type, measure, side) {
  sums <- with_std_errors(coupling, type)$sums[[type]][[measure]]
  correlation_bound(sums$correlation, sums$std_error, coupling$test$level, side)
}

# Formula "observed" in vignette("method").
# Formula "rescaled" in vignette("method").
pair_values <- function(coupling, type, measure, value) {
  sums <- coupling$sums[[type]][[measure]]
  values <- switch(
    value,
    observed = sums$overlap / half_totals(coupling, type),
    expected = sums$expected / half_totals(coupling, type),
    sd = sqrt(sums$variance) / half_totals(coupling, type),
    rescaled = (sums$overlap - sums$expected) / (half_totals(coupling, type) - sums$expected),
    relative = relative_excess(coupling, type, sums),
    z = z_of(sums),
    z_calibrated = calibrated_z(sums),
    p_value = ,
    direction = method_of(coupling, type)$value(coupling, type, measure, value),
    conf_low = interval_end(coupling, type, measure, -1),
    conf_high = interval_end(coupling, type, measure, 1),
    sums[[value]]
  )
  values[!is.finite(values)] <- NA
  if (value %in% effect_values && measure == "multiplexity") values[diagonal_places(coupling)] <- 1
  values[places_without_fit(coupling, type, value)] <- NA
  values
}

# The residual test makes fits of its own, so it stands where the null model's failed.
places_without_fit <- function(coupling, type, value) {
  is_residual <- !is.null(coupling$sums[[type]][[1]]$correlation)
  if (value %in% c(fitted_values, if (!is_residual) test_values)) {
    places_touching(coupling, !coupling$fits[[type]]$converged)
  }
}

# What a small p-value means: 1 for more overlap than chance, -1 for less. A one-sided test gives
# one number for all pairs.
tested_side <- function(coupling, type, measure) {
  switch(coupling$test$alternative, greater = 1, less = -1,
         pair_values(coupling, type, measure, "direction"))
}

# The values that a coupling can give for a type without more work.
values_held <- function(coupling, type) {
  sums <- names(coupling$sums[[type]][[1]])
  needs <- c(z_calibrated = "bias", rlang::rep_named(test_values, "p_adjusted"),
             correlation = "correlation", statistic = "statistic", conf_low = "std_error",
             conf_high = "std_error")
  setdiff(coupling_values, names(needs)[!needs %in% sums])
}

# Why a pair has an NA, or NA if it has none. Later reasons outrank earlier ones.
pair_notes <- function(coupling, type, measure) {
  sums <- coupling$sums[[type]][[measure]]
  notes <- rep(NA_character_, length(sums$overlap))
  if (!is.null(sums$bias)) {
    notes[is.na(calibrated_variance(sums))] <- "the fits take up all variance"
  }
  notes[is.na(sums[["statistic"]])] <- no_variation_note
  notes[sums$variance == 0] <- "the margins fix the overlap"
  layer_notes <- coupling$test$layer_notes[[type]]
  for (note in sort(unique(layer_notes))) {
    notes[places_touching(coupling, layer_notes %in% note)] <- note
  }
  same <- diagonal_places(coupling)
  mirrors <- places_touching(coupling, mirrored_layers(coupling$multiplex))
  if (!isTRUE(coupling$test$net)) mirrors <- intersect(same, mirrors)
  if (measure == "multiplexity") notes[same] <- "a layer with itself" else
    notes[mirrors] <- "an undirected layer"
  notes[places_touching(coupling, diff(coupling$multiplex$offsets) == 0)] <- "empty layer"
  notes[places_touching(coupling, !coupling$fits[[type]]$converged)] <- "fit failed"
  notes
}

# The symmetric matrix of a value for each pair. Pairs not held are NA.
pair_matrix <- function(coupling, values, call = caller_env()) {
  layers <- coupling$multiplex$layers
  check_memory(8 * length(layers)^2, "The matrix of all layers",
               "{.fn as.data.frame} lists just the pairs that were measured.", call)
  if (is.null(coupling$pairs)) {
    full <- cpp_unpack_triangle(values, length(layers))
  } else {
    full <- matrix(NA_real_, length(layers), length(layers))
    full[cbind(coupling$pairs$first, coupling$pairs$second)] <- values
    full[cbind(coupling$pairs$second, coupling$pairs$first)] <- values
  }
  dimnames(full) <- list(layers, layers)
  full
}

ratio_of <- function(above, below) {
  ratio <- above / below
  replace(ratio, !is.finite(ratio), NA)
}

# The positions of the layers of the pairs at some places.
layers_at <- function(coupling, places) {
  if (!is.null(coupling$pairs)) return(lapply(coupling$pairs, `[`, places))
  second <- findInterval(places, diagonal_places(coupling), left.open = TRUE) + 1L
  list(first = as.integer(places - triangle_place(0, second)), second = second)
}
