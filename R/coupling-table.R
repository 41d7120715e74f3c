#' A coupling as a table
#'
#' @param x A coupling from [layer_coupling()].
#' @param row.names,optional,... Not used.
#' @return A data frame with a row for each type, measure and unordered pair of layers, a layer with
#'   itself included. Its columns are `layer1`, `layer2`, `type`, `measure`, the values defined in
#'   [layer_coupling()], those of [coupling_test()] if it was run, and `note`. That is `NA`, or else
#'   the reason why some value in the row is:
#'
#'   * `"a layer with itself"`: its multiplexity is 1 by definition.
#'   * `"empty layer"`: one of the layers has no links.
#'   * `"the margins fix the overlap"`: the null models leave it no room to vary.
#'   * `"the fits take up all variance"`: the same, but only once the margins are held exactly.
#'   * `"an undirected layer"`: it is its own transpose, so it has no reciprocity to test, and no
#'     net exchange with another.
#'   * `"the margins fix every cell of a layer"`, `"a layer is constant"` and
#'     `"too few cells to fit"`: the residual test has nothing to work on. It needs eight free cells
#'     more than it has parameters, which takes at least five nodes.
#'   * `"no variation is left to test"`: as when `net = TRUE` takes a layer out of its own copy.
#'   * `"fit failed"`: see [multirecip-fit-failed].
#' @examples
#' table <- as.data.frame(layer_coupling(simulate_trade(nodes = 30, layers = 3, seed = 1)))
#' subset(table, type == "binary" & layer1 != layer2)
#' @export
as.data.frame.layer_coupling <- function(x, row.names = NULL, # nolint: object_name_linter.
                                         optional = FALSE, ...) {
  x <- check_coupling(x)
  coupling_table(x)
}

# A row for each type and measure of a coupling, in the order of its table.
coupling_kinds <- function(coupling) {
  types <- types_of(coupling)
  measures <- measures_of(coupling)
  list2DF(list(type = rep(types, each = length(measures)), measure = rep(measures, length(types))))
}

coupling_table <- function(x, call = caller_env()) {
  kinds <- coupling_kinds(x)
  count <- count_pairs(x$pairs, length(x$multiplex$layers))
  values <- table_values(x)
  check_memory(8 * count * nrow(kinds) * (length(values) + 7), "The table of all pairs", c(
    "{.fn multiplexity} and {.fn multireciprocity} give one matrix at a time.",
    "{.code layer_coupling(top = )} keeps only the strongest pairs."
  ), call)
  column <- function(f) unlist(Map(f, kinds$type, kinds$measure), use.names = FALSE)
  pairs <- pair_layers(x)
  value_columns <- function(values) {
    lapply(rlang::set_names(values), function(value) {
      column(function(type, measure) {
        if (value %in% values_held(x, type)) pair_values(x, type, measure, value) else
          rep(NA_real_, count)
      })
    })
  }
  # Columns keep the places that they were released in.
  list2DF(c(
    list(layer1 = rep(x$multiplex$layers[pairs$first], nrow(kinds)),
         layer2 = rep(x$multiplex$layers[pairs$second], nrow(kinds))),
    lapply(kinds, rep, each = count),
    value_columns(setdiff(values, residual_values)),
    if (!is.null(x$test)) {
      list(method = rep(unname(x$test$method[kinds$type]), each = count),
           approximation_poor = column(function(type, measure) {
             is_poor <- method_of(x, type)$is_poor
             if (is.null(is_poor)) logical(count) else is_poor(x, type, measure)
           }))
    },
    list(note = column(function(type, measure) pair_notes(x, type, measure))),
    value_columns(intersect(values, residual_values))
  ))
}

table_values <- function(x) {
  held <- unlist(lapply(types_of(x), values_held, coupling = x))
  if ("correlation" %in% held) held <- c(held, "z_calibrated")
  setdiff(intersect(coupling_values, held), "relative")
}
