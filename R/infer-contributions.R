#' Which nodes make two layers go together
#'
#' Splits the coupling of one pair of layers among the nodes, or among the pairs of nodes. Only
#' those two layers are fitted, however many there are.
#'
#' Two things are split. `excess` adds up to the pair's `observed - expected`, and with weights it
#' follows the largest flows, so one country can be most of it. `correlation` adds up to the pair's
#' [residual correlation][coupling_test], in which links count by their rank. A node gets half of
#' each cell in its row and its column.
#'
#' By node, time and memory follow the links. By dyad there is a row for every pair of nodes.
#'
#' @param x A multiplex, a fit, a coupling or a test.
#' @param layer1,layer2 One layer each, by name or position. For a layer's own reciprocity, name it
#'   twice.
#' @param by One string, `"node"` or `"dyad"`.
#' @param type One string, `"binary"` or `"weighted"`. `NULL` is `"binary"`, unless `x` holds only
#'   weighted values.
#' @param measure One string, `"multiplexity"` or `"multireciprocity"`. `NULL` is the first that
#'   `x` holds, and multireciprocity for a layer with itself.
#' @param ... Must be empty.
#' @param null A [null_model()]. `NULL` is the one that `x` was fitted with, or else the paper's.
#' @inheritParams fit_null
#' @return A data frame of class `pair_contributions`, with [methods][pair_contributions-methods].
#'   The rows with the largest part of the correlation, of either sign, come first.
#'   * By node: `node`, `excess`, `correlation`, and `without`: the pair's correlation over the
#'     cells of all other nodes, with the fits as they are.
#'   * By dyad: `from`, `to`, `excess`, `correlation`, and the two layers' `weight1` and `weight2`.
#'     For multireciprocity, `layer1` runs from `from` to `to`, and `layer2` back. Undirected dyads
#'     come once, and those that the null does not allow are left out.
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 4, seed = 1)
#' drivers <- pair_contributions(trade, "P1", "P2", type = "weighted")
#' drivers
#' plot(drivers)
#' pair_contributions(trade, "P1", "P2", by = "dyad", measure = "multireciprocity")
#' @export
pair_contributions <- function(x, layer1, layer2, by = c("node", "dyad"), type = NULL,
                               measure = NULL, ..., null = NULL, threads = NULL) {
  check_no_dots(...)
  call <- current_env()
  given <- unpack_source(x)
  check_not_net(given, call)
  by <- check_choice(by, c("node", "dyad"))
  layers <- c(one_layer(given$multiplex, layer1, call), one_layer(given$multiplex, layer2, call))
  type <- choose_types(given, type, several = FALSE)
  measure <- measure_for_pair(given, layers, measure, call)
  engine <- new_engine(threads)
  given <- choose_null(given, null, call)
  if (by == "dyad") {
    check_memory(150 * length(given$multiplex$nodes)^2, "A row for every pair of nodes",
                 "{.code by = \"node\"} serves for any number of nodes.")
  }
  pair <- fit_pair(given, unique(layers), type, measure == "multireciprocity", engine, call)
  table <- if (by == "node") node_contributions(pair, engine) else dyad_contributions(pair, engine)
  if (!all(pair$converged)) table$excess <- NA_real_
  new_result_table(
    keep_table_rows(table, order(-abs(table$correlation), -abs(table$excess))),
    "pair_contributions",
    list(names = layer_names_of(pair$multiplex), layers = given$multiplex$layers[layers], by = by,
         type = type, measure = measure, directed = pair$multiplex$directed,
         remarks = c(null_sentence(given$null), explain_missing(table, pair)))
  )
}

one_layer <- function(x, layer, call, arg = caller_arg(layer)) {
  if (length(layer) != 1) refuse_argument(layer, "one layer", arg, call)
  index <- pair_end(layer, x, arg, call)
  warn_if_two_readings(x, layer, arg)
  index
}

measure_for_pair <- function(given, layers, measure, call) {
  if (!is.null(measure)) check_choice(measure, coupling_measures, call = call)
  if (layers[1] != layers[2]) return(measures_at_hand(given, measure, call)[1])
  if (identical(measure, "multiplexity") || !layer_directed(given$multiplex)[layers[1]]) {
    raise_error("argument", c(
      "{.arg layer1} and {.arg layer2} are both {.val {given$multiplex$layers[layers[1]]}}.",
      i = "A layer with itself has only a multireciprocity, and only if it is directed."
    ), call = call)
  }
  "multireciprocity"
}

# One or two `layers` with all that their sums need. The pair is the first and the last of them.
fit_pair <- function(given, layers, type, turned, engine, call) {
  x <- keep_layers(given$multiplex, layers)
  design <- design_of_layers(given$design, layers)
  model <- given$fits[[type]]
  if (is.null(model) || any(layers %in% model$skipped)) {
    model <- fit_layers(x, type, engine, call = call, design = design)
    layers <- seq_along(layers)
  }
  list(multiplex = x, design = design, type = type, turned = turned, last = length(layers),
       two_sided = isTRUE(given$null$two_sided),
       parameters = parameters_of(model, layers), converged = model$converged[layers], call = call)
}

# The `cell` (counted row by row) and the `weight` of each link of a layer, undirected ones both
# ways.
cells_of_layer <- function(x, layer, turned) {
  rows <- layer_rows(x, layer)
  ends <- list(c(x$from[rows], if (!x$directed) x$to[rows]),
               c(x$to[rows], if (!x$directed) x$from[rows]))
  if (turned) ends <- rev(ends)
  list(from = ends[[1]], to = ends[[2]], weight = rep_len(x$weight[rows], length(ends[[1]])),
       cell = (ends[[1]] - 1) * length(x$nodes) + ends[[2]])
}

# The cells that both layers link, with their `overlap`; the two layers' `links`; and `half`, the
# mean of their totals.
observed_overlap <- function(pair) {
  links <- list(cells_of_layer(pair$multiplex, 1, FALSE),
                cells_of_layer(pair$multiplex, pair$last, pair$turned))
  amounts <- lapply(links, function(layer) {
    if (pair$type == "binary") pmin(layer$weight, 1) else layer$weight
  })
  twin <- match(links[[1]]$cell, links[[2]]$cell)
  both <- which(!is.na(twin))
  c(lapply(links[[1]], `[`, both), list(
    overlap = pmin(amounts[[1]][both], amounts[[2]][twin[both]]), links = links,
    half = sum(unlist(amounts)) / 2
  ))
}

expected_parts <- function(pair, by_cell, engine) {
  guard_core(cpp_expected_parts(core_model(pair$design, pair$type), pair$parameters, pair$design,
                                pair$turned, by_cell, engine), pair$call)
}

node_contributions <- function(pair, engine) {
  x <- pair$multiplex
  seen <- observed_overlap(pair)
  overlap <- rowsum(c(seen$overlap, seen$overlap, double(length(x$nodes))),
                    c(seen$from, seen$to, seq_along(x$nodes)))
  sums <- residual_node_sums(x, pair$design, pair$type, 1L, pair$last, pair$turned, engine,
                             pair$call)
  sums <- list(products = sums$products, first = sums$squares_first, second = sums$squares_second)
  # Each cell is in the sums of two nodes.
  all <- lapply(sums, function(by_node) sum(by_node) / 2)
  rest <- Map(`-`, all, sums)
  # What is left may be nothing but rounding.
  room <- function(side) replace(rest[[side]], which(rest[[side]] <= 1e-10 * all[[side]]), NA)
  list2DF(list(
    node = x$nodes,
    excess = ratio_of(c(overlap) - expected_parts(pair, FALSE, engine), 2 * seen$half),
    correlation = ratio_of(sums$products / 2, sqrt(all$first * all$second)),
    without = ratio_of(rest$products, sqrt(room("first") * room("second")))
  ))
}

dyad_contributions <- function(pair, engine) {
  x <- pair$multiplex
  n <- length(x$nodes)
  seen <- observed_overlap(pair)
  spread <- function(links, values) replace(double(n * n), links$cell, values)
  excess <- spread(seen, seen$overlap) - expected_parts(pair, TRUE, engine)
  residuals <- lapply(c(1L, pair$last), function(layer) {
    residual_matrix(x, pair$design, pair$type, layer, engine, pair$call)
  })
  one <- c(t(residuals[[1]]))
  other <- c(if (pair$turned) residuals[[2]] else t(residuals[[2]]))
  cells <- all_cells(n)
  both_ways <- !any(layer_directed(x))
  allowed <- is_allowed(pair$design, cells$from, cells$to)
  # Layers that run from one side to the other need no design to keep the sides apart.
  if (pair$two_sided) allowed <- allowed & x$sides[cells$from] != x$sides[cells$to]
  kept <- which(allowed & (!both_ways | cells$from < cells$to))
  of_dyads <- function(values) {
    values[kept] + if (both_ways) values[(cells$to[kept] - 1) * n + cells$from[kept]] else 0
  }
  weights <- lapply(seen$links, function(links) spread(links, links$weight)[kept])
  list2DF(list(
    from = x$nodes[cells$from[kept]], to = x$nodes[cells$to[kept]],
    excess = ratio_of(of_dyads(excess), seen$half),
    correlation = ratio_of(of_dyads(one * other), sqrt(sum(one^2) * sum(other^2))),
    weight1 = weights[[1]], weight2 = weights[[2]]
  ))
}

explain_missing <- function(table, pair) {
  empty <- linkless_layers(pair$multiplex)
  if (length(empty) > 0) return(sprintf("There is no correlation, since %s is empty.", empty[1]))
  c(if (!all(pair$converged)) "A fit FAILED, so the excess is NA.",
    if (all(is.na(table$correlation))) {
      "There is no correlation: the note in the table of coupling_test() says why."
    })
}
