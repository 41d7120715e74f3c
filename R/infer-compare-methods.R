#' Print, summarise or tidy a comparison
#'
#' A part or a changed copy of the table is a plain data frame.
#'
#' @param x,object The result of [compare_coupling()] or [contrast_pairs()].
#' @param n A whole number: how many rows to show.
#' @param diagonal `FALSE` to leave out the rows of a layer with itself.
#' @param conf.int `TRUE` to add the intervals under broom's names, `conf.low` and `conf.high`.
#' @param conf.level One number between 0 and 1. It must be the `level` that the table was made at.
#' @param ... Ignored.
#' @return `tidy()` gives the table as a plain data frame, with the layers' labels. `summary()`
#'   gives a row for each `type` and `measure`, with the number of `pairs` of different layers,
#'   their median `difference`, how many are significantly `higher` and `lower` in y (an adjusted
#'   p-value of 0.05 or less), and how many are `missing`.
#' @seealso [plot.coupling_comparison()]
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 4, seed = 1)
#' contrasts <- contrast_pairs(trade, c("P1", "P2"), cbind("P1", c("P3", "P4")))
#' summary(contrasts)
#' tidy(contrasts)
#' @name coupling_comparison
NULL

is_contrast <- function(x) inherits(x, "coupling_contrast")

# Which rows are of a layer with itself.
own_rows <- function(x) if (is_contrast(x)) logical(nrow(x)) else x$layer1 == x$layer2

#' @rdname coupling_comparison
#' @export
summary.coupling_comparison <- function(object, ...) {
  count_verdicts(object[!own_rows(object), ], c("type", "measure"), "difference",
                 c("higher", "lower"))
}

# For each group of rows: the median of a column, and how many are significant with each sign.
count_verdicts <- function(table, by, column, verdicts) {
  key <- do.call(paste, table[by])
  group <- factor(key, unique(key))
  values <- table[[column]]
  count <- function(flags) tabulate(group[which(flags)], nlevels(group))
  significant <- table$p_adjusted <= 0.05
  counts <- list(tabulate(group, nlevels(group)),
                 vapply(split(values, group), stats::median, 0, na.rm = TRUE, USE.NAMES = FALSE),
                 count(significant & values > 0), count(significant & values < 0),
                 count(is.na(table$p_value)))
  list2DF(c(table[!duplicated(key), by], rlang::set_names(counts,
                                                          c("pairs", column, verdicts, "missing"))))
}

#' @rdname coupling_comparison
#' @method tidy coupling_comparison
#' @export
tidy.coupling_comparison <- function(x, ..., diagonal = TRUE, # nolint start: object_name_linter.
                                     conf.int = !is.null(conf.level), conf.level = NULL) {
  about <- about_table(x)
  table <- with_labels(plain_table(x), about$names)
  if (check_flag(conf.int)) {
    if (check_level(conf.level %||% about$level, "conf.level") != about$level) {
      raise_error("argument", c("The intervals of {.arg x} are at level {about$level}.",
                                i = "Make it again with {.code level = {conf.level}}."))
    }
    table[c("conf.low", "conf.high")] <- table[c("conf_low", "conf_high")]
  }
  keep_table_rows(table, check_flag(diagonal) | !own_rows(x))
} # nolint end

# What each row compares, in names cut to a width.
comparison_names <- function(x, rows, width, against = " less ") {
  names <- about_table(x)$names
  if (!is_contrast(x)) return(pair_names(names, x$layer1[rows], x$layer2[rows], width))
  paste0(pair_names(names, x$layer1_y[rows], x$layer2_y[rows], width), against,
         pair_names(names, x$layer1_x[rows], x$layer2_x[rows], width))
}

#' @rdname coupling_comparison
#' @export
print.coupling_comparison <- function(x, n = 6, ...) {
  about <- about_table(x)
  check_count(n, min = 0)
  cat_wrapped(sprintf("Differences in correlation %s, on %s%s.",
                      if (is_contrast(x)) "between pairs of layers" else "from x to y",
                      count_of(about$nodes, "node"), simulated_mark(about$names)))
  counts <- summary(x)
  if (any(counts$pairs > 1)) {
    cat_columns(left = 1, list(
      ` ` = paste(counts$type, counts$measure), pairs = format_count(counts$pairs),
      median = format_decimals(counts$difference), higher = format_count(counts$higher),
      lower = format_count(counts$lower)
    ))
  }
  rows <- if (nrow(x) <= n) seq_len(nrow(x)) else utils::head(order(x$p_value), n)
  print_estimates(x, rows, comparison_names(x, rows, Inf), about$level, list(
    x = x$correlation_x, y = x$correlation_y, `y - x` = x$difference
  ))
  cat_wrapped(c(
    "", if (any(counts$pairs > 1)) "Higher and lower count adjusted p-values of 0.05 or less.",
    sprintf("P-values are adjusted by \"%s\" within each type and measure.", about$adjust),
    describe_notes_of(x), about$remarks
  ))
  invisible(x)
}

# Some `rows` of a table under the headings of their kinds, with the `figures` and the interval.
print_estimates <- function(table, rows, names, level, figures) {
  if (length(rows) == 0) return(invisible())
  if (length(rows) < nrow(table)) {
    cat_wrapped(c("", sprintf("Of %s, those with the least p-values:",
                              count_of(nrow(table), "row"))))
  }
  interval <- list(format_bounds(table$conf_low[rows], table$conf_high[rows]))
  columns <- c(lapply(figures, function(x) format_decimals(x[rows])),
               rlang::set_names(interval, bounds_title(level)),
               list(p_adjusted = format_p_values(table$p_adjusted[rows])))
  lines <- align_columns(c(list(` ` = paste0("  ", names)), columns), left = 1)
  if (max(nchar(lines, "width")) > getOption("width")) {
    # Long names stand above their figures.
    above <- vapply(strwrap(names, getOption("width"), 2, 4, simplify = FALSE), paste, "",
                    collapse = "\n")
    lines <- paste0(c("", paste0(above, "\n")), strrep(" ", 12), align_columns(columns))
  }
  kind <- capitalise(paste(table$type, table$measure))[rows]
  groups <- split(lines[-1], factor(kind, unique(kind)))
  writeLines(c("", lines[1], unlist(Map(c, names(groups), groups), use.names = FALSE)))
}

describe_notes_of <- function(table) {
  reasons <- unique(table$note[is.na(table$p_value)])
  if (length(reasons) == 0) return(NULL)
  sprintf("NA in %s: %s.", count_of(sum(is.na(table$p_value)), "row"),
          paste(reasons, collapse = "; "))
}
