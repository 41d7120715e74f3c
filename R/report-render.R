#' Write a report of the whole analysis
#'
#' Makes one HTML file that needs nothing else: what was read, which pairs [coupling_test()] finds
#' coupled, with their intervals and the nodes that [drive][pair_contributions] the strongest, how
#' the null models fitted, and the figures of [coupling_figure()]. To change what it holds, start
#' from the same source: in RStudio, File > New File > R Markdown > From Template > Layer coupling
#' report, or `rmarkdown::draft("report.Rmd", "coupling_report", "multirecip")`.
#'
#' It needs the rmarkdown package and pandoc, which comes with RStudio.
#'
#' @param x A multiplex, a fit, a coupling, or the result of [coupling_test()].
#' @param file One string: the path to write, ending in `.html`. A file already there is replaced
#'   once the report is complete.
#' @param ... Must be empty.
#' @param statistic One string, what pairs are judged by: `"p_adjusted"`, for which an untested `x`
#'   is tested, or `"z"` (the paper's) or `"z_calibrated"`, which need no test. `NULL` is the first,
#'   but `"z"` if an untested `x` comes with a `threshold`.
#' @param title One string, shown as typed.
#' @param order One string, `"given"` or `"cluster"`: the order of the layers in heat maps.
#' @param n One whole number: how many pairs each table lists.
#' @inheritParams classify_pairs
#' @return `file`, invisibly.
#' @examplesIf requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available("2.0")
#' \donttest{
#' trade <- simulate_trade(nodes = 30, layers = 5, seed = 1)
#' coupling_report(trade, tempfile(fileext = ".html"), type = "binary")
#' }
#' @export
coupling_report <- function(x, file, ..., type = NULL, statistic = NULL, threshold = NULL,
                            title = "How the layers are coupled", order = c("given", "cluster"),
                            n = 10, null = NULL) {
  check_no_dots(...)
  given <- unpack_source(x)
  check_report_file(file)
  if (is.null(threshold)) statistic <- statistic %||% "p_adjusted"
  settings <- list(
    type = choose_types(given, type), statistic = choose_statistic(given$coupling, statistic),
    title = as_entities(check_string(title)), order = check_choice(order, c("given", "cluster")),
    n = check_count(n)
  )
  settings$threshold <- choose_threshold(settings$statistic, threshold)
  check_report_tools()
  measures <- measures_at_hand(given, NULL)
  x <- under_null(x, null, settings$type, measures)
  if (settings$statistic == "p_adjusted") x <- as_tested(x, settings$type, measures, list())
  settings$pairs <- new_view(x, settings$type, NULL, settings$statistic)$coupling
  folder <- withr::local_tempdir()
  report <- render_report(settings, folder)
  if (!write_whole(file, function(draft) stopifnot(file.copy(report, draft)))) {
    refuse_target(file, "its folder is read-only or full, or another program has it open",
                  current_env())
  }
  invisible(file)
}

check_report_file <- function(file, call = caller_env()) {
  if (missing(file) || !rlang::is_string(file) || !grepl("[.]html?$", file, ignore.case = TRUE)) {
    refuse_argument(if (!missing(file)) file, "a path that ends in \".html\"", "file", call)
  }
  check_targets(file, call)
}

check_report_tools <- function(call = caller_env()) {
  check_suggested("rmarkdown", "write a report", call)
  if (rmarkdown::pandoc_available("2.0")) return(invisible())
  raise_error("missing_package", c("A report needs pandoc 2.0 or newer.",
                                   i = "It comes with RStudio, or from {.url https://pandoc.org}."),
              call = call)
}

# The source is copied, since the package's own folder may be read-only.
render_report <- function(settings, folder) {
  file.copy(system.file("rmarkdown", "templates", "coupling_report", "skeleton", "skeleton.Rmd",
                        package = "multirecip", mustWork = TRUE), folder, copy.mode = FALSE)
  rmarkdown::render(file.path(folder, "skeleton.Rmd"), params = settings, quiet = TRUE,
                    envir = new.env(parent = asNamespace("stats")))
}
