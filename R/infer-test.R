#' Test which pairs of layers are coupled
#'
#' Tells, for each pair of layers, how strongly they go together beyond what the null model
#' explains, with an interval and a p-value that is adjusted for the number of pairs. The paper's
#' `z` cannot do this: it is no standard normal, and it takes real layers to be draws from the null
#' model, which they are not. `vignette("significance")` measures each method's error rate and
#' power.
#'
#' @section The residual test:
#' The default, `"residual"`, scores each cell: 0 for no link, and for a link 1 or, with weights,
#' its rank within the layer. A flexible logistic regression takes out node sizes and the null's
#' covariates. What is left of two layers is correlated, and the test uses the variance seen in the
#' data, so it does not rest on the shape of the weights. It is the generalised covariance measure
#' (Shah and Peters, 2020), fitted to networks.
#'
#' The p-value asks whether the two layers are independent. The interval also allows for a coupling
#' that is stronger at some nodes than at others, so it is wider than the p-value suggests, and may
#' cover 0 for a significant pair. Multiplying a layer's weights changes neither. Where two layers
#' would share fewer than about ten links by chance, the test is cautious.
#'
#' It rejects too often where margins tell node sizes badly, as when each layer falls into two stark
#' communities, or the smaller node alone sets a link's weight. The false correlations are small, so
#' do not rest a finding on a p-value alone when its correlation is within a few hundredths of 0.
#'
#' A copy of a reciprocal layer flows against that layer too. `net = TRUE` takes such echoes out of
#' multireciprocity, and leaves exchange as such. Multiplexity and a layer's own reciprocity stay as
#' they are. It is a partial correlation, so it allows for the two layers as they were seen. It can
#' still reject where both show one hidden, reciprocal cause, as the binary views of two noisy
#' weights do, and it turns negative where a layer is part copy and part a reciprocal layer of its
#' own.
#'
#' @section Tests that trust the null model:
#' The other methods ask whether two layers are independent *and* drawn from their null models. Real
#' layers seldom are, so these methods can reject most pairs of unrelated layers.
#'
#' * `"analytic"` refers the calibrated z to the normal distribution, with a continuity correction
#'   of half a unit of overlap.
#' * `"exact"` shuffles each layer while keeping all its margins exactly, by a Markov chain set out
#'   so that the data is exchangeable with the samples (Besag and Clifford, 1989). Its time grows
#'   with the square of the number of nodes.
#' * `"bootstrap"` draws from the fits, fits each draw again, and compares the paper's z. It serves
#'   for any number of nodes, and any null model.
#'
#' A call with `samples` and no `method` asks for these: `"analytic"` for the binary type and
#' `"exact"` for the weighted one, or `"bootstrap"` above 1,000 nodes and under other null models.
#'
#' @section Many pairs:
#' P-values are adjusted within each type and measure, over the pairs of two different layers that
#' have one. The tests of each layer's own reciprocity are adjusted as a family of their own.
#' Intervals are not adjusted.
#'
#' @inheritParams layer_coupling
#' @param x A multiplex, a fit, a coupling or a [panel][multiplex_panel]. To test only some pairs,
#'   pass a coupling of them.
#' @param method One string: `"auto"`, `"residual"`, `"analytic"`, `"exact"` or `"bootstrap"`.
#' @param adjust One string, a method of [stats::p.adjust()].
#' @param alternative One string: `"two.sided"`, `"greater"` (more overlap than chance) or `"less"`.
#'   Intervals are always two-sided.
#' @param samples One whole number: how many random multiplexes the sampling methods use. No
#'   two-sided p-value can be below `2 / (samples + 1)`. Only running counts are kept.
#' @param seed One whole number, or `NULL` to go on with R's random stream. The residual test draws
#'   nothing.
#' @param compact `TRUE` to get the coupling with the test inside, and no table. That takes half the
#'   memory, which matters at thousands of layers. Above 100,000 pairs it also leaves out the
#'   intervals, unless you give `level`; [confint()][confint.coupling_test] works them out later.
#' @param checkpoint The path of a folder in which to keep finished blocks of work. The same call
#'   then resumes where it stopped.
#' @param level One number between 0 and 1: the intervals' confidence level.
#' @param net `TRUE` to test multireciprocity net of the two layers' multiplexity and of their own
#'   reciprocity.
#' @param null A [null_model()], or `NULL` for that of `x`, which for a multiplex is the paper's.
#' @param lag For a panel, one whole number: with 1 or more, test whether `layer1` predicts `layer2`
#'   that many steps later. See [multiplex_panel()].
#' @return The [coupling's table][as.data.frame.layer_coupling], of class `coupling_test`, with more
#'   columns. Functions that take a coupling take this table too. A part or a changed copy of it is
#'   a plain data frame.
#'
#'   | column | holds |
#'   | --- | --- |
#'   | `correlation` | the residuals' correlation: 0 at chance, from -1 to 1 |
#'   | `conf_low`, `conf_high` | its interval |
#'   | `statistic` | standard normal for unrelated layers |
#'   | `p_value`, `p_adjusted` | |
#'   | `direction` | 1 for more overlap than chance, -1 for less. It need not be the sign of `z` |
#'   | `method` | |
#'   | [`approximation_poor`][multirecip-poor-approximation] | only ever `TRUE` for `"analytic"` |
#'
#'   The first four come from the residual test alone. That test does not need `z_calibrated`, which
#'   is `NA` unless `x` holds it or it is quick to work out: for binary layers up to about the size
#'   of 200 nodes and 150 layers. `layer_coupling(calibrate = TRUE)` gives it at any size.
#' @references Shah, R. D. and Peters, J. (2020). The hardness of conditional independence testing
#'   and the generalised covariance measure. *Annals of Statistics*, 48, 1514-1538.
#'
#'   Besag, J. and Clifford, P. (1989). Generalized Monte Carlo significance tests.
#'   *Biometrika*, 76, 633-642.
#' @examples
#' trade <- simulate_trade(nodes = 60, layers = 4, seed = 1)
#' tests <- coupling_test(trade)
#' tests
#' multiplexity(tests, type = "weighted", value = "correlation")
#'
#' # Exchange that is no echo of overlap and reciprocity
#' confint(coupling_test(trade, "binary", measure = "multireciprocity", net = TRUE))
#' @export
coupling_test <- function(x, type = c("binary", "weighted"),
                          method = c("auto", "residual", "analytic", "exact", "bootstrap"),
                          adjust = "BH", ..., alternative = c("two.sided", "greater", "less"),
                          samples = 999, seed = NULL, measure = NULL, compact = FALSE,
                          checkpoint = NULL, threads = NULL, level = 0.95, net = FALSE,
                          null = NULL, lag = 0) {
  check_no_dots(...)
  if (is_panel(x)) return(test_panel(x, given_arguments(but = c("x", "lag")), lag, current_env()))
  check_no_lag(lag)
  given <- choose_null(unpack_source(x), null)
  types <- choose_types(given, if (!missing(type)) type)
  measures <- measures_at_hand(given, measure)
  method <- check_method(method)
  test <- list(
    method = choose_methods(method, types, given, asks_for_samples = !missing(samples)),
    adjust = check_choice(adjust, stats::p.adjust.methods),
    alternative = check_choice(alternative, c("two.sided", "greater", "less")),
    samples = check_count(samples), level = check_level(level), net = check_flag(net)
  )
  check_methods_can(test, given, measures)
  if (!is.null(checkpoint)) check_path(checkpoint)
  pairs <- count_pairs(given$coupling$pairs, length(given$multiplex$layers))
  run <- list(seed = seed, checkpoint = checkpoint, engine = new_engine(threads),
              intervals = !check_flag(compact) || !missing(level) || pairs <= 1e5,
              call = rlang::current_env())
  check_test_memory(given, test, pairs * length(measures), compact, run)
  calibrate <- choose_calibration(test$method, method == "auto", given, pairs, checkpoint)
  coupling <- add_test(coupling_for_test(given, calibrate, measures, run), test, run)
  if (compact) return(coupling)
  structure(coupling_table(coupling), coupling = coupling, class = c("coupling_test", "data.frame"))
}

check_test_memory <- function(given, test, rows_by_type, compact, run) {
  rows <- rows_by_type * length(test$method)
  working <- max(vapply(unique(test$method), function(name) {
    test_method(name)$memory(given, test, run)
  }, 0))
  check_memory(8 * rows * (if (compact) 8 + run$intervals else 28) + working, "This test", c(
    if (working > rows && "exact" %in% test$method) {
      "{.code method = \"residual\"} and {.code \"bootstrap\"} hold no table of
       all nodes by all nodes."
    },
    if (!compact) "{.code compact = TRUE} leaves out the table.",
    "Test one {.arg type} at a time, or pass a coupling of fewer pairs."
  ), run$call)
}

# For each type, whether to calibrate. Scripts read the binary `z_calibrated` from the default
# test's table, so that test gives it too, where it takes under a second or a checkpoint has it
# already.
choose_calibration <- function(methods, is_default, given, pairs, checkpoint) {
  calibrate <- vapply(methods, function(name) "calibration" %in% test_method(name)$needs, NA)
  if (!is_default || !"binary" %in% names(methods)) return(calibrate)
  nodes <- as.double(length(given$multiplex$nodes))
  is_quick <- nodes^2 * (nodes * length(given$multiplex$layers) + pairs) <= 2e9
  saved <- if (!is.null(checkpoint)) read_manifest(checkpoint_part(checkpoint, "binary", "pairs"))
  offered <- methods[["binary"]] == "residual" && null_can(given$design, "binary", "calibration") &&
    (saved$settings$calibrate %||% is_quick)
  replace(calibrate, "binary", calibrate[["binary"]] || offered)
}

# An untested coupling of just the types that `calibrate` names, and of these measures.
coupling_for_test <- function(given, calibrate, measures, run) {
  held <- given$coupling
  parts <- Map(function(type, calibrate) {
    if (holds_sums(held, type, measures, if (calibrate) "bias" else "expected")) return(held)
    request <- list(types = type, measures = measures, calibrate = calibrate, pairs = held$pairs,
                    checkpoint = checkpoint_part(run$checkpoint, type, "pairs"))
    measure_coupling(given, request, run$engine, run$call)
  }, names(calibrate), calibrate)
  untested <- function(sums) sums[setdiff(names(sums), c(test_values, residual_sums))]
  coupling <- new_layer_coupling(
    given$multiplex, Map(function(part, type) part$fits[[type]], parts, names(parts)), held$pairs,
    Map(function(part, type) lapply(part$sums[[type]][measures], untested), parts, names(parts)),
    given$null
  )
  coupling$ranked <- held$ranked
  finish_coupling(coupling, run$engine)
}

checkpoint_part <- function(folder, type, part) {
  if (!is.null(folder)) file.path(folder, paste0(type, "-", part))
}

add_test <- function(coupling, test, run) {
  coupling$test <- test
  for (type in types_of(coupling)) {
    method <- method_of(coupling, type)
    found <- method$run(coupling, type, run)
    coupling$test$layer_notes[[type]] <- found$layer_notes
    for (measure in measures_of(coupling)) {
      coupling$sums[[type]][[measure]] <- c(coupling$sums[[type]][[measure]], found$sums[[measure]])
      adjusted <- adjust_p_values(coupling, pair_values(coupling, type, measure, "p_value"))
      coupling$sums[[type]][[measure]]$p_adjusted <- adjusted
      adjusted[diagonal_places(coupling)] <- NA
      coupling$test$significant <- c(coupling$test$significant, sum(adjusted <= 0.05, na.rm = TRUE))
    }
    method$warn(coupling, type)
  }
  coupling$test$overview <- overview_of_test(coupling)
  coupling
}

adjust_p_values <- function(coupling, p) {
  same <- diagonal_places(coupling)
  own <- stats::p.adjust(p[same], coupling$test$adjust)
  p[same] <- NA
  family <- coupling$ranked %||% sum(!is.na(p))
  adjusted <- if (coupling$test$adjust %in% c("BH", "fdr")) adjust_by_bh(p, family) else
    stats::p.adjust(p, coupling$test$adjust, n = family)
  adjusted[same] <- own
  adjusted
}

# The values of `p.adjust(p, "BH", n)`, with one sort and few copies, for millions of pairs.
adjust_by_bh <- function(p, n) {
  falling <- order(p, decreasing = TRUE, na.last = NA, method = "radix")
  if (length(falling) == 0) return(p)
  scaled <- n / seq.int(length(falling), 1) * p[falling]
  scaled[1] <- min(scaled[1], 1)
  p[falling] <- cummin(scaled)
  p
}

# From the chances of an overlap at least as high, and at least as low.
sided_p_values <- function(greater, less, alternative) {
  switch(alternative, greater = greater, less = less, two.sided = pmin(2 * pmin(greater, less), 1))
}
