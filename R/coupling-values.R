# From a coupling's sums to the values that users see, as a vector with one for each pair held.

test_values <- c("p_value", "p_adjusted", "direction")
coupling_values <- c("observed", "expected", "sd", "rescaled", "z", "z_calibrated", test_values)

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

calibrated_z <- function(sums) calibrated_excess(sums) / sqrt(calibrated_variance(sums))

z_of <- function(sums) (sums$overlap - sums$expected) / sqrt(sums$variance)

pair_values <- function(coupling, type, measure, value) {
  sums <- coupling$sums[[type]][[measure]]
  values <- switch(
    value,
    observed = sums$overlap / half_totals(coupling, type),
    expected = sums$expected / half_totals(coupling, type),
    sd = sqrt(sums$variance) / half_totals(coupling, type),
    rescaled = (sums$overlap - sums$expected) / (half_totals(coupling, type) - sums$expected),
    z = z_of(sums),
    z_calibrated = calibrated_z(sums),
    p_value = sums[["p_value"]] %||% analytic_p_values(sums, coupling$test$alternative),
    p_adjusted = sums$p_adjusted,
    direction = sums[["direction"]] %||% sign(calibrated_z(sums))
  )
  values[!is.finite(values)] <- NA
  if (value == "rescaled" && measure == "multiplexity") values[diagonal_places(coupling)] <- 1
  if (value != "observed") values[places_touching(coupling, !coupling$fits[[type]]$converged)] <- NA
  values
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
  c(coupling_values[1:5], if ("bias" %in% sums) "z_calibrated",
    if ("p_adjusted" %in% sums) test_values)
}

# Why a pair has an NA, or NA if it has none. Later reasons outrank earlier ones.
pair_notes <- function(coupling, type, measure) {
  sums <- coupling$sums[[type]][[measure]]
  notes <- rep(NA_character_, length(sums$overlap))
  if (!is.null(sums$bias)) {
    notes[is.na(calibrated_variance(sums))] <- "the fits take up all variance"
  }
  notes[sums$variance == 0] <- "the margins fix the overlap"
  if (measure == "multiplexity") notes[diagonal_places(coupling)] <- "a layer with itself"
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
