#' Coupling over time
#'
#' [layer_coupling()] and [coupling_test()] take a [multiplex_panel()], with their usual arguments.
#' They work through it one time after another, and each time gets exactly the values that it would
#' get alone. A `checkpoint` holds a folder for each time.
#'
#' P-values are adjusted within each time, type and measure. To ask whether a pair is coupled at
#' *any* time, adjust its `p_value` over the times with [stats::p.adjust()]. Two intervals that
#' overlap do not show that nothing changed, since the times share most of their links:
#' [compare_coupling()] tests a change. For `lag`, see [lag_test].
#'
#' @param x,object The result of [layer_coupling()] or [coupling_test()] for a panel.
#' @param n A whole number: how many times to show.
#' @param row.names,optional Not used.
#' @param parm,level As in [confint()][confint.coupling_test] for one time.
#' @param ... For `tidy()`, the arguments of [tidy.layer_coupling()]. Else not used.
#' @return `layer_coupling()` gives a list of class `panel_coupling`, with the coupling of each time
#'   under its name, and so does `coupling_test(compact = TRUE)`. Else `coupling_test()` gives a
#'   table of class `panel_test`. Both have a [plot][plot.panel_coupling].
#'
#'   `x[["2021"]]` is the coupling or the test of one time, with its null model.
#'   `as.data.frame()`, `tidy()`, `glance()` and `confint()` give their usual tables, with `time` in
#'   front.
#'   `summary()` has a row for each `time`, `type` and `measure`, with the number of `pairs` of
#'   different layers and their medians `observed` and `rescaled`. A test adds how many are
#'   `significant` (an adjusted p-value of 0.05 or less), and the median `correlation` if it has
#'   one.
#' @examples
#' years <- multiplex_panel(lapply(c(`2020` = 1, `2021` = 2, `2022` = 3), function(seed) {
#'   simulate_trade(nodes = 30, layers = 3, seed = seed, skew = 1)
#' }))
#' tests <- coupling_test(years, "binary")
#' tests
#' head(tidy(tests, diagonal = FALSE))
#' tests[["2021"]]
#' @name panel_coupling
#' @aliases panel_test
NULL

new_panel_coupling <- function(couplings) {
  structure(couplings, format_version = current_format_version, class = "panel_coupling")
}

# What a panel, or a result for one, holds for each time: a multiplex or a coupling.
panel_parts <- function(x, call = caller_env()) {
  if (inherits(x, "multiplex_panel")) return(panel_years(x, "x", call))
  if (inherits(x, "panel_test")) x <- about_table(x, call)$couplings
  check_version_attribute(x, call)
  lapply(unclass(x), function(coupling) check_coupling(coupling, "x", call))
}

panel_multiplexes <- function(parts) lapply(lapply(parts, unpack_source), whole_multiplex)

refuse_panel <- function(arg, call) {
  raise_error("argument", c(
    "{.arg {arg}} holds many times, and one is needed here.",
    i = "Take one by name, as in {.code x[[\"2020\"]]}, or go through a panel with {.fn lapply}."
  ), call = call)
}

# Calls `analyse(part, ...)` for each time.
analyse_times <- function(x, analyse, arguments, call) {
  parts <- panel_parts(x, call)
  folder <- arguments[["checkpoint"]]
  if (!is.null(folder)) check_path(folder, "checkpoint", call)
  progress <- new_progress("Going through the times", length(parts))
  new_panel_coupling(map_times(rlang::set_names(seq_along(parts), names(parts)), function(k) {
    progress(k - 1)
    arguments$checkpoint <- folder_of_time(folder, names(parts)[k])
    analyse(parts[[k]], arguments)
  }))
}

folder_of_time <- function(folder, time) {
  if (!is.null(folder)) file.path(folder, utils::URLencode(paste0("time-", time), reserved = TRUE))
}

# The arguments that a function was given, before it has any other variable. Those left out must
# stay so, since some defaults depend on the data.
given_arguments <- function(but, env = caller_env()) {
  is_given <- function(name) !eval(call("missing", as.name(name)), env)
  mget(Filter(is_given, setdiff(ls(env), but)), env)
}

couple_panel <- function(x, arguments, call) {
  analyse_times(x, function(x, arguments) rlang::inject(layer_coupling(x, !!!arguments)),
                arguments, call)
}

test_panel <- function(x, arguments, lag, call) {
  if (check_count(lag %||% 0, min = 0, arg = "lag", call = call) > 0) {
    return(test_lags(panel_parts(x, call), arguments, lag, call))
  }
  compact <- check_flag(arguments[["compact"]] %||% FALSE, "compact", call)
  arguments$compact <- TRUE
  couplings <- analyse_times(x, function(x, arguments) {
    rlang::inject(coupling_test(x, !!!arguments))
  }, arguments, call)
  if (compact) return(couplings)
  new_result_table(panel_table(couplings, as.data.frame, call), "panel_test",
                   list(couplings = couplings))
}

panel_table <- function(x, f, call = caller_env()) {
  parts <- panel_parts(x, call)
  rows <- sum(vapply(parts, function(part) {
    nrow(coupling_kinds(part)) * count_pairs(part$pairs, length(part$multiplex$layers))
  }, 0))
  check_memory(8 * 40 * rows, "The table of all pairs at all times",
               "Ask for fewer pairs, or take one time with {.code x[[\"2020\"]]}.", call)
  stack_times(map_times(parts, f))
}

check_no_lag <- function(lag, call = caller_env()) {
  if (check_count(lag %||% 0, min = 0, arg = "lag", call = call) == 0) return(invisible())
  raise_error("argument", c("{.arg lag} needs a panel, and {.arg x} holds one time only.",
                            i = "Make one with {.fn multiplex_panel}."), call = call)
}
