# The rows of a coupling's overview, one for each type and measure. The core works them out without
# a vector of values, which at millions of pairs took longer than the weighted sums themselves.
headline_rows <- function(coupling, engine) {
  x <- coupling$multiplex
  halves <- lapply(rlang::set_names(types_of(coupling)), function(type) layer_totals(x, type) / 2)
  kinds <- coupling_kinds(coupling)
  held <- Map(function(type, measure) {
    c(coupling$sums[[type]][[measure]],
      list(half_total = halves[[type]], converged = coupling$fits[[type]]$converged))
  }, kinds$type, kinds$measure)
  selection <- if (!is.null(coupling$pairs)) lapply(coupling$pairs, as.integer)
  rows <- guard_core(cpp_headlines(held, selection, length(x$layers), engine))
  lapply(rows, function(row) c(row[names(row) != "best"], layers_at(coupling, row$best)))
}
