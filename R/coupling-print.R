measure_meanings <- c(
  multiplexity = "Multiplexity: two layers link the same nodes in the same direction.",
  multireciprocity = "Multireciprocity: two layers link the same nodes in opposite directions."
)

#' @export
print.layer_coupling <- function(x, ...) {
  check_coupling(x)
  view <- x$overview
  layers <- length(x$multiplex$layers)
  scope <- count_of(view$pairs[1], "pair")
  if (view$pairs[1] < choose(layers, 2)) {
    scope <- paste(format_count(view$pairs[1]), "of the", count_of(choose(layers, 2), "pair"))
  }
  cat_wrapped(c(
    sprintf("Coupling of %s of layers, in a multiplex of %s.", scope,
            describe_multiplex(x$multiplex)),
    measure_meanings[measures_of(x)]
  ))
  if (view$pairs[1] > 0) print_overview(x, view)
  writeLines("")
  cat_wrapped(coupling_remarks(x, view))
  invisible(x)
}

print_overview <- function(x, view) {
  kind <- paste(view$type, view$measure)
  columns <- list(kind, format_decimals(view$observed), format_decimals(view$rescaled),
                  format_count(view$z_above), format_count(view$z_below))
  names(columns) <- c("Medians and counts", "observed", "rescaled", "z > 2", "z < -2")
  if (!is.null(x$test)) columns[["p_adjusted <= 0.05"]] <- format_count(x$test$significant)
  cat_columns(columns, left = 1)
  shown <- !is.na(view$first)
  if (!any(shown)) return(invisible())
  names <- display_layers(x$multiplex, max(8, (getOption("width") - 48) %/% 2))
  cat_columns(left = 1:2, list(
    `Strongest pair` = kind[shown],
    layers = paste(names[view$first], "&", names[view$second])[shown],
    rescaled = format_decimals(view$best_rescaled[shown]),
    z = format_decimals(view$best_z[shown], 1)
  ))
}

coupling_remarks <- function(x, view) {
  failed <- Filter(function(model) !all(model$converged), x$fits)
  worst <- max(vapply(x$fits, function(model) max(model$error), 0))
  c(
    if (view$pairs[1] > 0) {
      paste("Rescaled values are 0 where node sizes explain the overlap, and 1 at most.",
            if (is.null(x$test)) "z is the paper's; coupling_test() gives p-values.")
    },
    if (!is.null(x$test)) describe_test(x$test),
    if (!is.null(x$monoplex)) {
      paste0("Reciprocity of all layers as one: ", toString(sprintf(
        "%s %.3f (rescaled %.3f)", x$monoplex$type, x$monoplex$observed, x$monoplex$rescaled
      )), ".")
    },
    if (length(failed) == 0) sprintf("All fits converged; the worst margin is off by %.1g.", worst),
    vapply(failed, describe_fits, "", x = x$multiplex),
    if (any(view$z_missing > 0)) {
      sprintf("z is NA for up to %s: the note column of as.data.frame() says why.",
              count_of(max(view$z_missing), "pair"))
    },
    describe_lumpiness(x),
    if ("weighted" %in% view$type) describe_weights(x$multiplex),
    describe_rounding(x$multiplex)
  )
}
