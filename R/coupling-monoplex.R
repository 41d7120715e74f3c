#' Reciprocity of all layers taken as one
#'
#' The ordinary reciprocity of the aggregate network: a link in any layer (binary), or the sum of
#' the layers (weighted). It is the yardstick for multireciprocity, since reciprocity that looks
#' high in the aggregate can come from different layers flowing against each other.
#'
#' @inheritParams layer_coupling
#' @param type `"binary"`, `"weighted"` or both. `NULL` is as in [layer_coupling()].
#' @return A data frame with a row for each `type`, and the columns `observed` (the paper's r),
#'   `expected`, `sd`, `rescaled` (its rho) and `z`.
#' @examples
#' monoplex_reciprocity(simulate_trade(nodes = 40, layers = 6, seed = 1))
#' @export
monoplex_reciprocity <- function(x, type = NULL, threads = NULL, null = NULL) {
  given <- choose_null(unpack_source(x), null)
  choose_measures(given$multiplex, "multireciprocity")
  types <- choose_types(given, type)
  engine <- new_engine(threads)
  held <- given$coupling$monoplex
  if (!all(types %in% held$type)) {
    return(measure_monoplex(given$multiplex, types, engine, design = given$design))
  }
  data.frame(held[match(types, held$type), ], row.names = NULL)
}

measure_monoplex <- function(x, types, engine, call = caller_env(), design = NULL) {
  whole <- aggregate_layers(x)
  design <- design_of_whole(design)
  models <- fit_together(rep(list(whole), length(types)), types, engine, call = call,
                         designs = list(design))
  monoplex_table(whole, models, design, engine)
}

monoplex_table <- function(whole, models, design, engine) {
  types <- names(models)
  job <- new_pair_job(whole, models, all_pairs(1), "multireciprocity", design = design)
  sums <- run_pair_job(job, engine)
  coupling <- new_layer_coupling(whole, models, NULL, sums)
  values <- lapply(rlang::set_names(coupling_values[1:5]), function(value) {
    vapply(types, pair_values, 0, coupling = coupling, measure = "multireciprocity", value = value,
           USE.NAMES = FALSE)
  })
  list2DF(c(list(type = types), values))
}
