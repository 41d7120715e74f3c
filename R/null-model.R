#' A null model with covariates, or with cells that can hold no link
#'
#' The paper's null model knows only how large each node is, so whatever else two layers share
#' counts as coupling: geography in trade, office or town among people. `null_model()` says what to
#' take out first. Pass it as `null` to [fit_null()], [layer_coupling()], [coupling_test()] and the
#' functions built on them. A fit or a coupling remembers its null.
#'
#' @section Terms:
#' A formula takes R's usual terms (transforms, factors, splines, interactions) over the columns of
#' `dyads`, and these functions of the [node_attributes()]:
#'
#' | term | for the cell from i to j |
#' | --- | --- |
#' | `same(office)` | 1 if i and j have the same value |
#' | `absdiff(age)` | the absolute difference of their values |
#' | `either(reporter)`, `both(reporter)` | 1 if one, or each, of them is `TRUE` |
#' | `sender(size)`, `receiver(size)` | the value of i, or of j; for interactions and `allowed` |
#'
#' They take expressions too, and the nodes' names are `node`: `both(node %in% members)`. Text is a
#' factor. An undirected multiplex needs terms that are the same both ways, and an undirected layer
#' beside directed ones gets the mean of the two ways.
#'
#' @section The fits:
#' Each layer has an effect for each source, one for each target, and its own coefficients. Binary
#' layers are fitted by logistic regression. Weighted ones are fitted by Poisson pseudo-likelihood
#' (PPML), and a cell is then geometric with the fitted mean. That differs from the paper's weighted
#' model even with no term, so to see what the terms alone explain, compare with
#' `null_model(means = "poisson")`. `tidy(fit, "covariates")` gives the coefficients.
#'
#' Terms, Poisson means and an irregular `allowed` need tables of all nodes by all nodes. Allowed
#' cells that form blocks, such as towns or two sides, serve for any number of nodes.
#'
#' @param formula A one-sided formula of the covariates.
#' @param dyads Values for pairs of nodes. Either a data frame with the two nodes in columns with
#'   usual names (`from` and `to`, `exporter` and `importer`, `iso_o` and `iso_d`), or a named list
#'   of matrices with sources in rows, named by node or else in the order of `x$nodes`. A pair that
#'   is given one way serves both ways, as does a matrix with one triangle `NA`. A column `layer`
#'   makes the values differ by layer; the aggregate of all layers gets their mean. With a column
#'   `year` or `time` that no formula uses, each time of a [multiplex_panel()] gets its own rows.
#' @param allowed The cells that could hold a link, the same in every layer: a one-sided formula
#'   such as `~ same(city)`, a logical matrix, or a data frame of pairs, which serve both ways
#'   unless some pair is listed both ways. Other cells are no part of any fit or sum, and links in
#'   them are left out with a message. A bipartite multiplex allows only cells between its sides,
#'   unless `allowed` is `TRUE`.
#' @param means One string, for weighted layers: `"entropy"` (the paper's, which takes no terms) or
#'   `"poisson"`. `NULL` is `"poisson"` if the formula has terms.
#' @param x A null model.
#' @param ... Ignored.
#' @return An object of class `null_model`. With no arguments it is the paper's.
#' @references Santos Silva, J. M. C. and Tenreyro, S. (2006). The log of gravity. *The Review of
#'   Economics and Statistics*, 88, 641-658.
#' @examples
#' trade <- simulate_trade(nodes = 30, layers = 3, seed = 1)
#' nodes <- trade$nodes
#' pairs <- expand.grid(from = nodes, to = nodes)
#' pairs$distance <- abs(as.integer(pairs$from) - as.integer(pairs$to))
#' gravity <- null_model(~ log(distance), dyads = pairs)
#' gravity
#' layer_coupling(trade, null = gravity)
#' @export
null_model <- function(formula = ~1, dyads = NULL, allowed = NULL, means = NULL) {
  call <- current_env()
  dyads <- check_dyads(dyads, call)
  formula <- check_one_sided(formula, "formula", names(dyads$values), call)
  allowed <- check_allowed(allowed, names(dyads$values), call)
  formula <- spell_out(formula, names(dyads$values), call)
  means <- check_choice(means %||% if (has_terms(formula)) "poisson" else "entropy", null_means(),
                        arg = "means")
  used <- c(all.vars(formula), if (rlang::is_formula(allowed)) all.vars(allowed))
  if (!is.null(dyads) && !any(used %in% names(dyads$values))) {
    raise_error("argument", c(
      "No formula uses a column of {.arg dyads}, so it would have no effect.",
      i = "Its columns are {.field {names(dyads$values)}}. Name some in {.arg formula}."
    ))
  }
  if (!is.null(dyads)) dyads <- keep_used_columns(dyads, used, call)
  null_kind(list(means = means, terms = labels(stats::terms(formula))), "weighted")
  structure(list(format_version = current_format_version, formula = formula, dyads = dyads,
                 allowed = allowed, means = means), class = "null_model")
}

check_null <- function(x, arg = caller_arg(x), call = caller_env()) {
  force(arg)
  if (!inherits(x, "null_model")) refuse_argument(x, "a model from `null_model()`", arg, call)
  x <- check_version(x, call)
  if (!rlang::is_formula(x$formula) || !rlang::is_string(x$means)) refuse_damaged(arg, call)
  invisible(x)
}

# A noun phrase for what a null takes into account, as in "expected from ...". NULL is the paper's.
describe_null <- function(null) {
  terms <- if (!is.null(null)) labels(stats::terms(null$formula))
  known <- c("node sizes", terms)
  text <- if (length(terms) == 0) known else
    paste(toString(known[-length(known)]), "and", known[length(known)])
  if (identical(null$means, "poisson") && length(terms) == 0) text <- paste(text, "(Poisson means)")
  paste(c(text, describe_allowed(null)), collapse = ", ")
}

describe_allowed <- function(null) {
  allowed <- null$allowed
  c(if (isTRUE(null$two_sided)) "between the two sides",
    if (rlang::is_formula(allowed)) paste("where", deparse1(allowed[[2]])),
    if (is.list(allowed)) "within the allowed cells")
}

#' @rdname null_model
#' @export
print.null_model <- function(x, ...) {
  x <- check_null(x)
  cat_wrapped(c(
    sprintf("A null model of %s.", describe_null(x)),
    if (x$means == "poisson") "Links are logistic, and weights have Poisson (PPML) means." else
      "Links and weights follow the configuration models."
  ))
  invisible(x)
}
