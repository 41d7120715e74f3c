# Runs `code` under `seed` and leaves R's stream as it was. With NULL it uses that stream.
with_seed <- function(seed, code, call = caller_env()) {
  if (is.null(seed)) return(code)
  check_count(seed, min = -.Machine$integer.max, call = call)
  withr::with_seed(seed, code)
}

# Seeds for the core's own streams, from R's.
draw_seeds <- function(count) {
  halves <- matrix(floor(stats::runif(2 * count) * 2^26), nrow = 2)
  halves[1, ] * 2^26 + halves[2, ]
}
