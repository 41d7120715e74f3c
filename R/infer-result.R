# A test's table carries its coupling, which other functions read in its place. Once the table is
# changed the two would disagree, so it becomes a plain data frame.

describe_test <- function(test) {
  can <- function(ability) vapply(test$method, method_can, NA, ability)
  samples <- sprintf(" (%s)", count_of(test$samples, "sample"))
  methods <- paste0(names(test$method), " ", test$method, ifelse(can("sampling"), samples, ""))
  paste(c(
    sprintf("Tests are %s, with adjustment \"%s\": %s.",
            c(two.sided = "two-sided", greater = "for more overlap than chance",
              less = "for less overlap than chance")[[test$alternative]],
            test$adjust, toString(methods)),
    if (isTRUE(test$net)) {
      paste("Multireciprocity is tested net of overlap and of own reciprocity. A hidden cause that",
            "both layers share can still show in it: see help(\"coupling_test\").")
    },
    if (!all(can("any_shape"))) {
      paste("Such a test also tests the null model's shape, so on real data it can reject",
            "unrelated layers. method = \"residual\" does not.")
    }
  ), collapse = " ")
}

is_whole_test <- function(x) {
  coupling <- attr(x, "coupling")
  inherits(coupling, "layer_coupling") &&
    nrow(x) == nrow(coupling_kinds(coupling)) * length(coupling$sums[[1]][[1]]$overlap)
}

coupling_of_test <- function(x, arg, call) {
  if (is_whole_test(x)) return(attr(x, "coupling"))
  refuse_argument(x, "the whole result of `coupling_test()`, with no rows added or left out", arg,
                  call)
}

#' @export
as.data.frame.coupling_test <- plain_table

#' @export
`[.coupling_test` <- `[.multirecip_table`

#' @export
`[<-.coupling_test` <- `[<-.multirecip_table`

#' @export
`[[<-.coupling_test` <- `[[<-.multirecip_table`

#' @export
`$<-.coupling_test` <- `$<-.multirecip_table` # nolint: object_name_linter.

#' @export
print.coupling_test <- function(x, n = 6, ...) {
  table <- as.data.frame(x)
  if (!is_whole_test(x)) {
    print(table, ...)
    return(invisible(x))
  }
  check_count(n, min = 0)
  print(attr(x, "coupling"))
  cat_wrapped(c("", sprintf("The table has %s. Those with the least p-values:",
                            count_of(nrow(x), "row"))))
  rows <- utils::head(order(table$p_value, -abs(table[["statistic"]] %||% table$z)), n)
  figures <- if (is.null(table[["correlation"]])) c("rescaled", "p_value") else "correlation"
  print(table[rows, c("layer1", "layer2", "type", "measure", figures, "p_adjusted")], digits = 3,
        row.names = FALSE)
  print_faint_caution(table)
  invisible(x)
}

# What the fits of two unrelated layers miss alike can show as a correlation of up to about this.
faint_correlation <- 0.05

print_faint_caution <- function(table) {
  if (is.null(table[["correlation"]])) return(invisible())
  faint <- sum(table$p_adjusted <= 0.05 & abs(table$correlation) < faint_correlation, na.rm = TRUE)
  if (faint == 0) return(invisible())
  cat_wrapped(c("", sprintf(
    "Caution: in %s the correlation is within %s of 0. Node sizes that the margins tell badly can
     give as much: see help(\"coupling_test\").",
    count_of(faint, "significant row"), faint_correlation
  )))
}
