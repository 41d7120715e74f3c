#' Test which pairs of layers are coupled
#'
#' Gives each pair a p-value for the hypothesis that its two layers are independent draws from their
#' null models, and adjusts the p-values for the number of pairs. The paper's `z` cannot do this:
#' the null models were fitted to the very layers under test, so it is too narrow, and with weights
#' biased. `vignette("significance")` measures each method's error rate and power.
#'
#' * `"analytic"` refers the calibrated z to the normal distribution, with a continuity correction
#'   of half a unit of overlap. It is fast, has no floor on its p-values, and keeps its level for
#'   binary layers. With skewed weights it is cautious.
#' * `"exact"` shuffles each layer while keeping all its margins exactly, by a Markov chain set out
#'   so that the data is exchangeable with the samples (Besag and Clifford, 1989). It cannot reject
#'   a true null too often, whatever the margins and the number of samples. Its time grows with the
#'   square of the number of nodes.
#' * `"bootstrap"` draws from the fits, fits each draw again, and compares the paper's z. Its time
#'   follows the links, so it serves for any number of nodes.
#'
#' The default is `"analytic"` for the binary type and `"exact"` for the weighted one. Above 1,000
#' nodes it is `"bootstrap"` for both.
#'
#' Weights that are lumpier than the geometric model's overlap less than it expects even in
#' unrelated layers, so read a negative weighted verdict with care.
#'
#' P-values are adjusted within each type and measure, over the pairs of two different layers that
#' have one. The tests of each layer's own reciprocity are adjusted as a family of their own.
#'
#' @inheritParams layer_coupling
#' @param x A multiplex, a fit or a coupling. To test only some pairs, pass a coupling of them.
#' @param method One string: `"auto"`, `"analytic"`, `"exact"` or `"bootstrap"`.
#' @param adjust One string, a method of [stats::p.adjust()].
#' @param alternative One string: `"two.sided"`, `"greater"` (more overlap than chance) or `"less"`.
#' @param samples One whole number: how many random multiplexes the sampling methods use. No
#'   two-sided p-value can be below `2 / (samples + 1)`. Only running counts are kept.
#' @param seed One whole number, or `NULL` to go on with R's random stream.
#' @param compact `TRUE` to get the coupling with the p-values inside, and no table. That takes half
#'   the memory, which matters at thousands of layers.
#' @param checkpoint The path of a folder in which to keep finished blocks of work. The same call
#'   then resumes where it stopped.
#' @return The [coupling's table][as.data.frame.layer_coupling], of class `coupling_test`, with the
#'   columns `p_value`, `p_adjusted`, `direction`, `method` and
#'   [`approximation_poor`][multirecip-poor-approximation]. `direction` is 1 where the test finds
#'   more overlap than chance and -1 where it finds less; with weights that need not be the sign of
#'   `z`. Functions that take a coupling take this table too.
#'   A part or a changed copy of it is a plain data frame.
#' @references Besag, J. and Clifford, P. (1989). Generalized Monte Carlo significance tests.
#'   *Biometrika*, 76, 633-642.
#' @examples
#' trade <- simulate_trade(nodes = 60, layers = 4, seed = 1)
#' tests <- coupling_test(trade, samples = 199, seed = 1)
#' tests
#' multiplexity(tests, type = "binary", value = "p_adjusted")
#' @export
coupling_test <- function(x, type = c("binary", "weighted"),
                          method = c("auto", "analytic", "exact", "bootstrap"), adjust = "BH", ...,
                          alternative = c("two.sided", "greater", "less"), samples = 999,
                          seed = NULL, measure = NULL, compact = FALSE, checkpoint = NULL,
                          threads = NULL) {
  check_no_dots(...)
  given <- unpack_source(x)
  types <- choose_types(given, if (!missing(type)) type)
  test <- list(
    method = choose_methods(check_choice(method, c("auto", "analytic", "exact", "bootstrap")),
                            types, given$multiplex),
    adjust = check_choice(adjust, stats::p.adjust.methods),
    alternative = check_choice(alternative, c("two.sided", "greater", "less")),
    samples = check_count(samples)
  )
  check_flag(compact)
  if (!is.null(checkpoint)) check_path(checkpoint)
  measures <- measures_at_hand(given, measure)
  engine <- new_engine(threads)
  check_test_memory(given, test, measures, compact, engine)
  coupling <- coupling_for_test(given, test$method, measures, checkpoint, engine)
  coupling <- add_p_values(coupling, test, seed, checkpoint, engine)
  if (compact) return(coupling)
  structure(coupling_table(coupling), coupling = coupling, class = c("coupling_test", "data.frame"))
}

choose_methods <- function(method, types, x) {
  by_type <- c(binary = "analytic", weighted = "exact")
  if (length(x$nodes) > 1000) by_type[] <- "bootstrap"
  if (method != "auto") by_type[] <- method
  by_type[types]
}

check_test_memory <- function(given, test, measures, compact, engine, call = caller_env()) {
  x <- given$multiplex
  kinds <- length(test$method) * length(measures)
  rows <- kinds * count_pairs(given$coupling$pairs, length(x$layers))
  tables <- if ("exact" %in% test$method) 12 * length(x$nodes)^2 * engine$threads else 0
  check_memory(8 * rows * (if (compact) 7 else 22) + tables, "This test", c(
    if (tables > rows) "{.code method = \"bootstrap\"} holds no table of all nodes by all nodes.",
    if (!compact) "{.code compact = TRUE} leaves out the table.",
    "Test one {.arg type} at a time, or pass a coupling of fewer pairs."
  ), call)
}

# A coupling of just these types and measures, calibrated where the method needs it.
coupling_for_test <- function(given, methods, measures, checkpoint, engine, call = caller_env()) {
  held <- given$coupling
  parts <- Map(function(type, analytic) {
    if (holds_sums(held, type, measures, if (analytic) "bias" else "expected")) return(held)
    request <- list(types = type, measures = measures, calibrate = analytic, pairs = held$pairs,
                    checkpoint = checkpoint_part(checkpoint, type, "pairs"))
    measure_coupling(given, request, engine, call)
  }, names(methods), methods == "analytic")
  untested <- function(sums) sums[setdiff(names(sums), test_values)]
  finish_coupling(new_layer_coupling(
    given$multiplex, Map(function(part, type) part$fits[[type]], parts, names(parts)), held$pairs,
    Map(function(part, type) lapply(part$sums[[type]][measures], untested), parts, names(parts))
  ), engine)
}

checkpoint_part <- function(folder, type, part) {
  if (!is.null(folder)) file.path(folder, paste0(type, "-", part))
}

add_p_values <- function(coupling, test, seed, checkpoint, engine, call = caller_env()) {
  coupling$test <- test
  for (type in types_of(coupling)) {
    sampled <- if (test$method[[type]] != "analytic") {
      sampled_p_values(coupling, type, seed, checkpoint_part(checkpoint, type, "samples"), engine,
                       call)
    }
    for (measure in measures_of(coupling)) {
      coupling$sums[[type]][[measure]] <- c(coupling$sums[[type]][[measure]], sampled[[measure]])
      adjusted <- adjust_p_values(coupling, pair_values(coupling, type, measure, "p_value"))
      coupling$sums[[type]][[measure]]$p_adjusted <- adjusted
      adjusted[diagonal_places(coupling)] <- NA
      coupling$test$significant <- c(coupling$test$significant, sum(adjusted <= 0.05, na.rm = TRUE))
    }
    if (is.null(sampled)) warn_if_poorly_normal(coupling, type) else warn_if_too_few(coupling, type)
  }
  coupling
}

adjust_p_values <- function(coupling, p) {
  same <- diagonal_places(coupling)
  own <- stats::p.adjust(p[same], coupling$test$adjust)
  p[same] <- NA
  family <- attr(coupling$pairs, "ranked") %||% sum(!is.na(p))
  replace(stats::p.adjust(p, coupling$test$adjust, n = family), same, own)
}

# From the chances of an overlap at least as high, and at least as low.
sided_p_values <- function(greater, less, alternative) {
  switch(alternative, greater = greater, less = less, two.sided = pmin(2 * pmin(greater, less), 1))
}
