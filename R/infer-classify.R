#' Sort pairs of layers into the five classes
#'
#' Judges each pair of different layers twice, by its multiplexity and by its multireciprocity: is
#' the overlap above chance, below it, or neither? The two verdicts give the five classes of
#' Gemmetto and others (2016).
#'
#' | number | class | multiplexity | multireciprocity |
#' | --- | --- | --- | --- |
#' | 1 | `"same way only"` | above | below |
#' | 2 | `"opposite way only"` | below | above |
#' | 3 | `"neither way"` | below | below |
#' | 4 | `"inconclusive"` | one or both at chance | |
#' | 5 | `"both ways"` | above | above |
#'
#' The paper's z is no standard normal, so its threshold of 2 is no 5% test. To publish a class,
#' pass the result of [coupling_test()]. "Inconclusive" is then the class of a pair with
#' overwhelming evidence on one measure and none on the other, so read `finding` beside it.
#'
#' @param x A directed multiplex, a fit, a coupling, or the result of [coupling_test()].
#' @param type `"binary"`, `"weighted"` or both. `NULL` is all that `x` holds.
#' @param statistic One string, what pairs are judged by: `"z"` (the paper's), `"z_calibrated"` or
#'   `"p_adjusted"`. `NULL` is `"p_adjusted"` for the result of [coupling_test()], and else `"z"`.
#' @param threshold One number: the size that a z must exceed, or the level that an adjusted p-value
#'   must not. `NULL` is 2 for a z and 0.05 for a p-value.
#' @param null A [null_model()], or `NULL` for that of `x`, which for a multiplex is the paper's. A
#'   test under another null is made again by the default method, with its other settings kept.
#' @return A data frame with a row for each type and pair of different layers:
#'   * `layer1`, `layer2`, `type`;
#'   * `class`, a factor with the five levels above, and `class_number`. Both are `NA` where a
#'     missing statistic leaves the class open;
#'   * `multiplexity`, `multireciprocity`: the verdicts, as factors with the levels `"below"`,
#'     `"chance"` and `"above"`. They tell the kinds of class 4 apart;
#'   * `statistic`, its name, and `statistic_m` and `statistic_r`, its values for the two measures;
#'   * if pairs are judged by a test, `finding`, a factor that says what each measure found;
#'   * for the residual test, `correlation_m`, `conf_low_m`, `conf_high_m`, and the same with `_r`.
#' @seealso [`plot(x, "classes")`][plot.layer_coupling] draws them.
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 8, seed = 1)
#' classes <- classify_pairs(trade)
#' table(classes$class, classes$type)
#'
#' head(classify_pairs(trade, "binary", statistic = "z_calibrated", threshold = 3))
#'
#' tested <- classify_pairs(coupling_test(trade))
#' table(tested$finding, tested$class)
#' @export
classify_pairs <- function(x, type = NULL, statistic = NULL, threshold = NULL, null = NULL) {
  check_both_measures(x, "The five classes")
  view <- new_view(x, type, coupling_measures, statistic, threshold, null = null)
  coupling <- view$coupling
  row_bytes <- if (holds_correlations(coupling)) 200 else 100
  check_memory(row_bytes * length(view$types) * coupling$overview$pairs[1], "The table of classes",
               "{.code plot(x, \"classes\")} counts them with no table.")
  coupling <- ready_for_intervals(coupling, view$types)
  pairs <- pair_layers(coupling)
  distinct <- pairs$first != pairs$second
  layers <- lapply(pairs, function(index) coupling$multiplex$layers[index[distinct]])
  parts <- lapply(view$types, function(type) {
    by_measure <- function(f, from, value = view$statistic) {
      lapply(coupling_measures, function(measure) f(from, type, measure, value)[distinct])
    }
    verdicts <- lapply(by_measure(view_values, view), verdict_of, view = view)
    values <- by_measure(pair_values, coupling)
    number <- class_number(verdicts[[1]], verdicts[[2]])
    columns <- list(
      layer1 = layers$first, layer2 = layers$second, type = rep(type, length(number)),
      class = coded_factor(number, pair_classes), class_number = number,
      multiplexity = coded_factor(verdicts[[1]], verdict_names),
      multireciprocity = coded_factor(verdicts[[2]], verdict_names),
      statistic = rep(view$statistic, length(number)), statistic_m = values[[1]],
      statistic_r = values[[2]]
    )
    if (view$statistic == "p_adjusted") columns$finding <- finding_of(verdicts[[1]], verdicts[[2]])
    for (value in intersect(interval_values, values_held(coupling, type))) {
      columns[paste0(value, c("_m", "_r"))] <- by_measure(pair_values, coupling, value)
    }
    columns
  })
  table <- list2DF(do.call(Map, c(list(c), parts)))
  if (!is.null(table$finding)) table$finding <- droplevels(table$finding)
  table
}

pair_classes <- c("same way only", "opposite way only", "neither way", "inconclusive", "both ways")
verdict_names <- c("below", "chance", "above")

coded_factor <- function(codes, levels) structure(codes, levels = levels, class = "factor")

# A z must pass its threshold, while a p-value may equal its level.
verdict_of <- function(scores, view) {
  beyond <- if (view$statistic == "p_adjusted") `>=` else `>`
  2L + beyond(scores, score_cut(view)) - beyond(-scores, score_cut(view))
}

class_number <- function(same_way, opposite_way) {
  # Rows are the verdicts on multiplexity, columns those on multireciprocity.
  classes <- rbind(c(3L, 4L, 2L), 4L, c(1L, 4L, 5L))
  number <- classes[same_way + 3L * (opposite_way - 1L)]
  replace(number, which(same_way == 2L | opposite_way == 2L), 4L)
}

finding_of <- function(same_way, opposite_way) {
  words <- c("below chance", "at chance", "above chance", "not tested")
  code <- function(verdicts) replace(verdicts, is.na(verdicts), 4L)
  coded_factor(code(same_way) + 4L * (code(opposite_way) - 1L),
               paste0("same way ", words, ", opposite way ", rep(words, each = 4)))
}

check_both_measures <- function(x, what, call = caller_env()) {
  if (unpack_source(x, "x", call)$multiplex$directed) return(invisible(x))
  raise_error("undirected", c(
    "{what} need multireciprocity, and an undirected multiplex has none.",
    i = "Its links run both ways, so flowing against a layer is the same as going with it.",
    i = "{.fn coupling_test} and {.code plot(x, \"significance\")} judge multiplexity alone."
  ), call = call)
}
