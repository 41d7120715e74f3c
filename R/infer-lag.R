#' Does one layer lead another?
#'
#' `coupling_test(panel, lag = 1)` asks, for each ordered pair of layers and each step in time: does
#' `layer1` now predict `layer2` next time, beyond what `layer2` now predicts? It takes the
#' residuals of `layer2` now out of both, and tests the correlation of what is left. For
#' multiplexity a link of `layer1` predicts the same link, and for multireciprocity the link back.
#'
#' **That is prediction, not cause.** Whatever lasts and touches both layers, such as distance, lets
#' each predict the other, since one year of `layer2` measures it only in part. So look at both
#' orders of a pair before you call one the leader, and put what you can into the `null`.
#'
#' On fewer than about 20 nodes, and for binary layers that are nearly complete, the test is
#' cautious, and the print says so. `vignette("change")` has its error rates and power.
#'
#' A step is the least distance between two times of the panel. Times that have no partner `lag`
#' steps later because of a gap are left out, and so are the nodes that either of two times lacks. A
#' message says so. P-values are adjusted within each time, type and measure.
#'
#' The test is the residual one. It takes `type`, `measure`, `null`, `alternative`, `adjust`,
#' `level`, `checkpoint` and `threads`, and runs on a [future plan][multirecip-scale]. To test some
#' pairs only, pass the [layer_coupling()] of those pairs of the panel.
#'
#' @param x,object The result of `coupling_test()` with a `lag`.
#' @inheritParams coupling_comparison
#' @return The test is a data frame of class `lag_test`, with a row for each `time`, ordered pair,
#'   `type` and `measure`. `time_next` is the time that is predicted. The other columns are
#'   `correlation`, `conf_low`, `conf_high`, `statistic`, `p_value`, `p_adjusted` and `note`. It has
#'   a [plot][plot.panel_coupling].
#'
#'   `tidy()` adds the layers' labels. `summary()` has a row for each ordered pair, type and
#'   measure, with the number of `times`, the median `correlation`, and at how many times it is
#'   significantly `positive` or `negative` (an adjusted p-value of 0.05 or less), or `missing`.
#' @examples
#' years <- multiplex_panel(lapply(c(`2020` = 1, `2021` = 2), function(seed) {
#'   simulate_trade(nodes = 30, layers = 3, seed = seed, skew = 1)
#' }))
#' coupling_test(years, "binary", lag = 1)
#' @name lag_test
NULL

# `parts` has a multiplex or a coupling for each time.
test_lags <- function(parts, arguments, lag, call) {
  given <- unpack_source(parts[[1]], "x", call)
  settings <- lag_settings(given, arguments, call)
  run <- new_question_run(arguments[["checkpoint"]], arguments[["threads"]], call)
  years <- panel_multiplexes(parts)
  nulls <- Map(function(part, year) {
    name_matrices(settings$null %||% unpack_source(part)$null, year, call)
  }, parts, years)
  spans <- lag_spans(years, lag, call)
  asked <- questions_for(ordered_pairs(parts), settings$measures, given$multiplex)
  check_some_questions(nrow(asked) * length(spans$now), settings$types, call)
  times <- time_values(names(years))
  progress <- new_progress("Going through the times", length(spans$now))
  tables <- map_times(rlang::set_names(seq_along(spans$now), names(years)[spans$now]), function(k) {
    progress(k - 1)
    two <- c(spans$now[k], spans$later[k])
    own <- replace(run, "checkpoint", list(folder_of_time(run$checkpoint, names(years)[two[1]])))
    table <- lag_table(years[two], nulls[two], asked, settings, own)
    list2DF(c(list(time_next = rep(times[spans$later[k]], nrow(table))), table))
  })
  new_result_table(stack_times(tables, times[spans$now]), "lag_test", c(
    settings[c("level", "adjust", "alternative")],
    list(names = layer_names_of(given$multiplex), lag = lag, times = names(years),
         description = describe_panel(years),
         remarks = c(null_sentence(nulls[[1]]), spans$remarks,
                     describe_lag_caution(years, settings$types)))
  ))
}

describe_lag_caution <- function(years, types) {
  c(if (length(years[[1]]$nodes) < 20) {
    "On so few nodes the test rejects less often than its level, and can miss a lead."
  }, unique(unlist(lapply(years, function(x) describe_caution(list(multiplex = x), types)))))
}

lag_settings <- function(given, arguments, call) {
  idle <- list(method = "residual", method = "auto", net = FALSE, compact = FALSE)
  used <- vapply(names(arguments), function(name) {
    !is.null(arguments[[name]]) && !list(arguments[[name]]) %in% idle[names(idle) == name]
  }, NA)
  refused <- setdiff(names(arguments)[used], c("type", "measure", "null", "alternative", "adjust",
                                               "level", "threads", "seed", "checkpoint"))
  if (length(refused) > 0) {
    raise_error("argument", c("{.arg {refused}} cannot apply with a {.arg lag}.",
                              i = "See {.code help(\"lag_test\")} for what can."), call = call)
  }
  list(
    types = choose_types(given, arguments[["type"]], call = call),
    measures = measures_at_hand(given, arguments[["measure"]], call),
    null = if (!is.null(arguments[["null"]])) check_null(arguments[["null"]], "null", call),
    level = check_level(arguments[["level"]] %||% 0.95, "level", call),
    adjust = check_choice(arguments[["adjust"]] %||% "BH", stats::p.adjust.methods, FALSE,
                          "adjust", call),
    alternative = check_choice(arguments[["alternative"]] %||% "two.sided",
                               c("two.sided", "greater", "less"), FALSE, "alternative", call)
  )
}

# The positions of the times that predict (`now`) and are predicted (`later`), with `remarks`.
lag_spans <- function(years, lag, call) {
  steps <- time_steps(names(years))
  later <- match(round(steps + lag, 6), round(steps, 6))
  if (all(is.na(later))) {
    raise_error("no_lag", c(
      "No two times of the panel are {lag} step{?s} apart: it has {describe_times(names(years))}.",
      i = "{.arg lag} counts steps, and a step is the least distance between two times."
    ), call = call)
  }
  skipped <- names(years)[is.na(later) & steps + lag <= max(steps)]
  now <- which(!is.na(later))
  absent <- unique(unlist(lapply(years[c(now, later[now])], absent_from, "nodes")))
  remarks <- c(
    if (length(skipped) > 0) {
      sprintf("Left out %s, since the panel lacks the time %s later.", list_some(skipped),
              count_of(lag, "step"))
    },
    describe_left_out(list(nodes = absent), "wherever one of two times has no link of theirs")
  )
  if (length(remarks) > 0) raise_message("left_out", "{paste(remarks, collapse = ' ')}")
  list(now = now, later = later[now], remarks = remarks)
}

# Both orders of each pair that any time holds.
ordered_pairs <- function(parts) {
  held <- lapply(parts, function(part) {
    given <- unpack_source(part)
    given$coupling$pairs %||% all_pairs(length(given$multiplex$layers))
  })
  pairs <- unique(data.table::rbindlist(unique(held)))
  pairs <- unique(rbind(pairs, list(first = pairs$second, second = pairs$first)))
  lapply(pairs, `[`, order(pairs$first, pairs$second))
}

lag_table <- function(two, nulls, asked, settings, run) {
  call <- run$call
  layers <- two[[1]]$layers
  nodes <- match(shared_names(two, "nodes"), two[[1]]$nodes)
  check_enough_shared(c(nodes = length(nodes), layers = length(layers)), "two times", call)
  if (length(nodes) < length(two[[1]]$nodes)) two <- lapply(two, keep_nodes, nodes, call)
  both <- stack_sides(two[[1]], two[[2]], nulls, call)
  questions <- list(first = asked$second + length(layers), second = asked$first,
                    turned = asked$turned, given = asked$second)
  labels <- list(layer1 = layers[asked$first], layer2 = layers[asked$second])
  answers_by_type(labels, asked$measure, settings$types, function(type) {
    answer <- ask_in_blocks(both, type, questions, NULL, run)
    answer$note[is.na(answer$note) & is.na(answer$statistic)] <- no_variation_note
    p <- sided_p_values(stats::pnorm(-answer$statistic), stats::pnorm(answer$statistic),
                        settings$alternative)
    bound <- function(side) {
      correlation_bound(answer$correlation, answer$std_error, settings$level, side)
    }
    list(
      correlation = answer$correlation, conf_low = bound(-1), conf_high = bound(1),
      statistic = answer$statistic, p_value = p,
      p_adjusted = adjust_within(p, asked$measure, asked$first == asked$second, settings$adjust),
      note = answer$note
    )
  })
}
