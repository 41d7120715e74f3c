# lintr does not know that these are methods.
# nolint start: object_name_linter.

#' @rdname panel_coupling
#' @export
as.data.frame.panel_coupling <- function(x, row.names = NULL, optional = FALSE, ...) {
  panel_table(x, as.data.frame)
}

#' @rdname panel_coupling
#' @method tidy panel_coupling
#' @export
tidy.panel_coupling <- function(x, ...) panel_table(x, function(coupling) tidy(coupling, ...))

#' @method tidy panel_test
#' @export
tidy.panel_test <- tidy.panel_coupling

#' @rdname panel_coupling
#' @method glance panel_coupling
#' @export
glance.panel_coupling <- function(x, ...) stack_times(lapply(panel_parts(x), glance))

#' @method glance panel_test
#' @export
glance.panel_test <- glance.panel_coupling

# nolint end

#' @rdname panel_coupling
#' @export
confint.panel_coupling <- function(object, parm = NULL, level = NULL, ...) {
  check_no_dots(...)
  panel_table(object, function(coupling) confint(coupling, parm, level))
}

#' @export
confint.panel_test <- confint.panel_coupling

#' @export
`[.panel_coupling` <- function(x, i) new_panel_coupling(some_times(panel_parts(x), i))

#' @export
`[[.panel_coupling` <- function(x, i) one_time(x, i)

# What cannot be a column is a time.
#' @export
`[[.panel_test` <- function(x, i, ...) {
  is_time <- nargs() == 2 && length(i) == 1 &&
    if (is.numeric(i)) isTRUE(i > length(x)) else !i %in% names(x)
  couplings <- attr(x, "about")$couplings
  if (is_time && as_names(i) %in% names(couplings)) couplings[[as_names(i)]] else NextMethod()
}

#' @rdname panel_coupling
#' @export
summary.panel_coupling <- function(object, ...) {
  stack_times(lapply(panel_parts(object), function(coupling) {
    table <- coupling$overview[c("type", "measure", "pairs", "observed", "rescaled")]
    if (holds_correlations(coupling)) {
      table$correlation <- unlist(Map(function(type, measure) {
        stats::median(off_diagonal_values(list(coupling = coupling), type, measure, "correlation"),
                      na.rm = TRUE)
      }, table$type, table$measure), use.names = FALSE)
    }
    table$significant <- coupling$test$significant
    table
  }))
}

#' @export
summary.panel_test <- summary.panel_coupling

#' @rdname panel_coupling
#' @export
print.panel_coupling <- function(x, n = 10, ...) {
  check_count(n, min = 0)
  parts <- panel_parts(x)
  years <- panel_multiplexes(parts)
  first <- parts[[1]]
  table <- summary(x)
  value <- if (holds_correlations(first)) "correlation" else "rescaled"
  cat_wrapped(c(
    sprintf("Coupling of %s of layers, in a panel of %s.", count_of(max(table$pairs), "pair"),
            describe_panel(years)),
    sprintf("Each entry is the median %s%s.", sub("rescaled", "rescaled value", value),
            if (is.null(first$test)) "" else ", and how many adjusted p-values are 0.05 or less")
  ))
  print_by_time(table, value, n)
  failed <- names(Filter(function(part) !glance(part)$converged, parts))
  cat_wrapped(c(
    "", if (!is.null(first$test)) c(describe_test(first$test), adjusted_within_times),
    null_sentence(first$null), describe_untested(parts), describe_coverage(years),
    if (length(failed) > 0) sprintf("Fits FAILED in %s, so some values are NA.", list_some(failed))
  ))
  invisible(x)
}

#' @export
print.panel_test <- print.panel_coupling

describe_untested <- function(parts) {
  reasons <- setdiff(unlist(lapply(parts, function(part) part$test$layer_notes)), NA)
  if (length(reasons) > 0) sprintf("Some pairs are NA: %s.", paste(reasons, collapse = "; "))
}

adjusted_within_times <- "P-values are adjusted within each time, type and measure."

# A line for each of `n` times, spread from the first to the last, and a column for each kind.
print_by_time <- function(table, value, n) {
  times <- unique(table$time)
  shown <- times[unique(round(seq(1, length(times), length.out = min(n, length(times)))))]
  if (length(shown) == 0) return(invisible())
  table <- table[table$time %in% shown, ]
  entries <- format_decimals(table[[value]])
  if (!is.null(table$significant)) {
    entries <- paste(entries, format(sprintf("(%d)", table$significant), justify = "right"))
  }
  kind <- paste(table$type, table$measure)
  columns <- Map(c, table$measure[!duplicated(kind)], split(entries, factor(kind, unique(kind))))
  names(columns) <- table$type[!duplicated(kind)]
  cat_columns(c(list(` ` = c("time", as.character(shown))), columns), left = 1)
  if (length(shown) < length(times)) {
    cat_wrapped(sprintf("That is %d of %d times: see summary().", length(shown), length(times)))
  }
}
