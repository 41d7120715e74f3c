# One random small multiplex through the whole analysis. bench/stress.R runs many more of these.
stress_case <- function(top) {
  x <- random_multiplex(sample(2:12, 1), 2, top, directed = runif(1) < 0.8)
  coupling <- suppressWarnings(layer_coupling(x, calibrate = TRUE, threads = 1),
                               classes = "multirecip_warning_fit_failed")
  table <- as.data.frame(coupling)
  values <- as.matrix(table[names(value_tolerances)])
  w <- as.array(x)
  wrong <- vapply(coupling$fits, function(model) {
    errors <- vapply(which(model$converged), function(layer) {
      means <- cpp_means(model$type, parameters_of(model, layer), NULL, new_engine())
      margin_gap(means, if (model$type == "binary") w[, , layer] > 0 else w[, , layer])
    }, 0)
    sum(errors > 1e-10)
  }, 0)
  c(
    layers = 2, failed = sum(!coupling$fits$binary$converged | !coupling$fits$weighted$converged),
    failed_aggregate = anyNA(coupling$monoplex$expected) && length(x$from) > 0,
    wrongly_converged = sum(wrong),
    unexplained = sum(is.nan(values) | is.infinite(values) | (is.na(values) & is.na(table$note)))
  )
}
