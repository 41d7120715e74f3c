#' Print, summarise, tidy or plot contributions
#'
#' A part or a changed copy of the table is a plain data frame.
#'
#' @param x,object The result of [pair_contributions()].
#' @param n A whole number: how many nodes or dyads to show.
#' @param value `"correlation"`, `"excess"` or both. Bars are in the order of the first.
#' @param ... For `plot()`, the arguments of `autoplot()`. Else not used.
#' @return `tidy()` gives the table with the pair, its labels, `type` and `measure` in front, so
#'   that the tables of many pairs can be stacked. `summary()` has a row for each `value`, with its
#'   `total`, the `largest` contributor and its `share` of the total, and `half`: how few
#'   contributors make up half of the total. `plot()` gives a ggplot2 object.
#' @examples
#' drivers <- pair_contributions(simulate_trade(nodes = 40, layers = 2, seed = 1), 1, 2)
#' summary(drivers)
#' head(tidy(drivers))
#' plot(drivers, n = 8, value = "excess")
#' @name pair_contributions-methods
NULL

contributor_names <- function(x) {
  about <- about_table(x)
  if (about$by == "node") x$node else paste(x$from, if (about$directed) "to" else "and", x$to)
}

describe_pair <- function(about, width = Inf) {
  names <- display_layers(about$names, width)
  if (length(names) == 1) return(sprintf("%s reciprocity of %s", about$type, names))
  sprintf("%s %s of %s and %s", about$type, about$measure, names[1], names[2])
}

#' @rdname pair_contributions-methods
#' @export
summary.pair_contributions <- function(object, ...) {
  do.call(rbind, lapply(c("correlation", "excess"), function(value) {
    total <- sum(object[[value]])
    shares <- ratio_of(object[[value]], total)
    falling <- order(-shares, na.last = NA)
    data.frame(value = value, total = total, largest = contributor_names(object)[falling[1]],
               share = shares[falling[1]], half = match(TRUE, cumsum(shares[falling]) >= 0.5))
  }))
}

#' @rdname pair_contributions-methods
#' @method tidy pair_contributions
#' @export
tidy.pair_contributions <- function(x, ...) { # nolint: object_name_linter.
  about <- about_table(x)
  pair <- with_labels(data.frame(layer1 = about$layers[1], layer2 = about$layers[2]), about$names)
  data.frame(pair, about[c("type", "measure")], plain_table(x))
}

#' @rdname pair_contributions-methods
#' @export
print.pair_contributions <- function(x, n = 10, ...) {
  about <- about_table(x)
  check_count(n, min = 0)
  largest <- which.max(replace(abs(x$excess), x$excess == 0, NA))
  cat_wrapped(c(
    sprintf("What each of %s adds to the %s%s.", count_of(nrow(x), about$by), describe_pair(about),
            simulated_mark(about$names)),
    sprintf("In all, the correlation is %.3f, and observed less expected is %.3f.",
            sum(x$correlation), sum(x$excess)),
    if (length(largest) > 0) {
      sprintf("The largest part of that excess is %.3f, from %s.", x$excess[largest],
              contributor_names(x)[largest])
    }
  ))
  rows <- seq_len(min(n, nrow(x)))
  if (n > 0) {
    digits <- if (about$by == "node") 4 else 6
    figures <- lapply(x[rows, intersect(c("correlation", "excess", "without"), names(x))],
                      format_decimals, digits)
    weights <- lapply(x[rows, startsWith(names(x), "weight")], format_count)
    cat_columns(c(rlang::set_names(list(contributor_names(x)[rows]), about$by), figures, weights),
                left = 1)
  }
  cat_wrapped(c(
    if (nrow(x) > n) sprintf("... and %s.", count_of(nrow(x) - n, paste("more", about$by))),
    if (about$by == "node") c("", "\"without\" is the correlation over the other nodes' cells."),
    about$remarks
  ))
  invisible(x)
}
