#' @rdname lag_test
#' @export
summary.lag_test <- function(object, ...) {
  counts <- count_verdicts(plain_table(object), c("layer1", "layer2", "type", "measure"),
                           "correlation", c("positive", "negative"))
  rlang::set_names(counts, sub("^pairs$", "times", names(counts)))
}

#' @rdname lag_test
#' @method tidy lag_test
#' @export
tidy.lag_test <- tidy.coupling_comparison # nolint: object_name_linter.

#' @rdname lag_test
#' @export
print.lag_test <- function(x, n = 6, ...) {
  about <- about_table(x)
  check_count(n, min = 0)
  cat_wrapped(c(
    sprintf("Lagged tests in a panel of %s.", about$description),
    sprintf(paste("Does the first layer predict the second %s later, beyond what the second",
                  "predicts itself? That is prediction, not cause."), count_of(about$lag, "step"))
  ))
  counts <- count_verdicts(x[!own_rows(x), ], c("type", "measure"), "correlation",
                           c("positive", "negative"))
  if (nrow(counts) > 0) {
    cat_columns(left = 1, list(
      ` ` = paste(counts$type, counts$measure), tests = format_count(counts$pairs),
      median = format_decimals(counts$correlation), positive = format_count(counts$positive),
      negative = format_count(counts$negative)
    ))
  }
  rows <- utils::head(order(x$p_value, -abs(x$statistic)), n)
  names <- pair_names(about$names, x$layer1[rows], x$layer2[rows], Inf, ", then ")
  print_estimates(x, rows, paste0(x$time[rows], ": ", names), about$level,
                  list(correlation = x$correlation))
  cat_wrapped(c("", "Positive and negative count adjusted p-values of 0.05 or less.",
                sub("adjusted", sprintf("adjusted by \"%s\"", about$adjust), adjusted_within_times),
                if (about$alternative != "two.sided") "Tests are one-sided.",
                describe_notes_of(x), about$remarks))
  invisible(x)
}
