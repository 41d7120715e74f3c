# Finding and ranking the highest of some values.

# The places of the `n` highest values, the highest first. The `n` highest of a thin sample set a
# bar that few others pass, which spares sorting millions.
highest_places <- function(values, n) {
  if (n == 0 || length(values) == 0) return(integer())
  sample <- sort(values[seq.int(1, length(values), length.out = min(length(values), 2e4))], TRUE)
  passed <- which(values >= if (length(sample) >= n) sample[n] else -Inf)
  utils::head(passed[order(-values[passed])], n)
}

# Values that differ by rounding alone are tied.
rank_from_top <- function(values) {
  sorted <- order(-values)
  falling <- values[sorted]
  starts <- c(TRUE, -diff(falling) > 1e-12 * abs(falling[-1]))
  replace(sorted, sorted, cummax(seq_along(sorted) * starts))
}
