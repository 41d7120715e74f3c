measure_meanings <- c(
  multiplexity = "Multiplexity: two layers link the same nodes in the same direction.",
  multireciprocity = "Multireciprocity: two layers link the same nodes in opposite directions."
)

#' @export
print.layer_coupling <- function(x, ...) {
  x <- check_coupling(x)
  view <- x$overview
  layers <- length(x$multiplex$layers)
  scope <- count_of(view$pairs[1], "pair")
  if (view$pairs[1] < choose(layers, 2)) {
    scope <- paste(format_count(view$pairs[1]), "of the", count_of(choose(layers, 2), "pair"))
  }
  cat_wrapped(c(
    sprintf("Coupling of %s of layers, in a multiplex of %s.", scope,
            describe_multiplex(x$multiplex)),
    measure_meanings[measures_of(x)], null_sentence(x$null)
  ))
  if (view$pairs[1] > 0) print_overview(x, view)
  writeLines("")
  cat_wrapped(coupling_remarks(x, view))
  invisible(x)
}

print_overview <- function(x, view) {
  kind <- paste(view$type, view$measure)
  cat_columns(left = 1, list(
    `Medians and counts` = kind, observed = format_decimals(view$observed),
    rescaled = format_decimals(view$rescaled), `z > 2` = format_count(view$z_above),
    `z < -2` = format_count(view$z_below)
  ))
  tested <- test_overview(x)
  if (!is.null(tested)) {
    cat_columns(left = 1, c(
      list(`Tests at p_adjusted <= 0.05` = kind, above = format_count(tested$above),
           below = format_count(tested$below)),
      if (holds_correlations(x)) list(`median correlation` = format_decimals(tested$correlation))
    ))
  }
  if (!holds_correlations(x)) {
    return(print_strongest(x, view, list(rescaled = format_decimals(view$best_rescaled),
                                         z = format_decimals(view$best_z, 1))))
  }
  figures <- list(format_decimals(tested$best_correlation),
                  format_bounds(tested$conf_low, tested$conf_high))
  names(figures) <- c("correlation", bounds_title(x$test$level))
  print_strongest(x, tested, figures)
}

print_strongest <- function(x, best, figures) {
  shown <- which(!is.na(best$first))
  if (length(shown) == 0) return(invisible())
  names <- display_layers(x$multiplex)
  cat_pairs(list(`Strongest pair` = paste(best$type, best$measure)[shown]), "layers",
            names[best$first[shown]], names[best$second[shown]], lapply(figures, `[`, shown))
}

# Such pairs are counted neither above chance nor below, and must not pass for unrelated.
describe_missing_p <- function(tested) {
  most <- max(tested[["untested"]], 0)
  if (most == 0) return(NULL)
  sprintf("There is no p-value for up to %s: the note column says why.", count_of(most, "pair"))
}

coupling_remarks <- function(x, view) {
  failed <- Filter(function(model) !all(model$converged), x$fits)
  worst <- max(vapply(x$fits, function(model) max(model$error), 0))
  c(
    if (view$pairs[1] > 0) {
      paste(sprintf("Rescaled values are 0 where %s the overlap, and 1 at most.",
                    if (is.null(x$null)) "node sizes explain" else "the null model explains"),
            if (is.null(x$test)) "z is the paper's; coupling_test() gives p-values.")
    },
    if (!is.null(x$test)) c(describe_test(x$test), describe_missing_p(test_overview(x))),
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
