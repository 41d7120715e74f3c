# The headline figures of each type and measure, over pairs of two different layers.
overview_of <- function(coupling) {
  kinds <- coupling_kinds(coupling)
  rows <- Map(overview_row, kinds$type, kinds$measure, MoreArgs = list(coupling = coupling))
  list2DF(c(kinds, do.call(Map, c(list(c), unname(rows)))))
}

overview_row <- function(type, measure, coupling) {
  same <- diagonal_places(coupling)
  values <- function(value) replace(pair_values(coupling, type, measure, value), same, NA)
  middle <- function(x) stats::median(x, na.rm = TRUE)
  rescaled <- values("rescaled")
  best <- which.max(rescaled)[1]
  z <- values("z")
  c(
    list(pairs = length(z) - length(same), observed = middle(values("observed")),
         rescaled = middle(rescaled), z_above = sum(z > 2, na.rm = TRUE),
         z_below = sum(z < -2, na.rm = TRUE), z_missing = sum(is.na(z)) - length(same),
         best_rescaled = rescaled[best], best_z = z[best]),
    layers_at(coupling, best)
  )
}
