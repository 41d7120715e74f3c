#' Tidy tables of a fit
#'
#' `tidy()` and `coef()` give the parameters of a fit, and `glance()` one row for all of it.
#'
#' @param x,object A fit from [fit_null()].
#' @param ... For `tidy()` and `coef()`, two optional arguments:
#'   * `component`, one string: `"covariates"` or `"nodes"`. The default is the first if the
#'     [null model][null_model()] has terms.
#'   * `level` (or broom's `conf.level`), one number: the intervals' coverage, 0.95 by default.
#' @return A plain data frame.
#'
#'   For `"covariates"`, a row for each `layer` and `term`, with `estimate`, `std.error`,
#'   `statistic`, `p.value`, `conf.low`, `conf.high` and `note`. Standard errors are clustered by
#'   dyad, so they allow for reciprocity and for any variance of the weights, and have the usual
#'   factor (n - 1) / (n - p) for n free cells and p parameters. An estimate is `NA` where the
#'   `note` says that the term:
#'   * is `absorbed by the node effects`, as anything is that depends on one node alone;
#'   * is `collinear with earlier terms`;
#'   * `separates`: the fit improves for ever as its coefficient grows, as when no two nodes with a
#'     colonial tie are linked. Those cells keep their observed value, like cells that the margins
#'     force. If several terms separate together, the last is named, and the others' coefficients
#'     are those of the remaining cells.
#'
#'   A term that `nearly separates` changes the odds or the mean by more than \eqn{e^{36}} over its
#'   range. A few cells decide its estimate, so it has no standard error.
#'
#'   For `"nodes"`, a row for each `layer` and `node`. `a` and `b` are its parameters as a source
#'   and as a target, and `x` and `y` are the paper's \eqn{e^{-a}} and \eqn{e^{-b}}. Only sums
#'   \eqn{a_i + b_j} are determined, and they apply where i's `out_block` is j's `in_block`; all
#'   other cells are forced. A parameter is `Inf` for a margin of zero, and `NA` if the node's cells
#'   are forced in another way. In an undirected layer `a` equals `b`.
#'
#'   `glance()` gives `nodes`, `layers`, `links`, `directed`, `unit`, whether all layers
#'   `converged`, the worst relative `error`, `type`, `logLik`, `df`, `nobs`, `AIC` and `BIC`.
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 3, seed = 1)
#' node_attributes(trade) <- data.frame(node = trade$nodes, region = rep(1:4, 10))
#' fit <- fit_null(trade, "weighted", null = null_model(~ same(region)))
#' tidy(fit, "covariates")
#' head(coef(fit, "nodes"))
#' glance(fit)
#' @method tidy null_fit
#' @export
tidy.null_fit <- function(x, ...) { # nolint: object_name_linter.
  parameter_table(x, ..., strict = FALSE, call = current_env())
}

#' @rdname tidy.null_fit
#' @export
coef.null_fit <- function(object, ...) {
  parameter_table(object, ..., strict = TRUE, call = current_env())
}

# By broom's custom, `tidy()` passes over arguments that it does not know.
parameter_table <- function(fit, component = NULL, level = 0.95, ..., strict, call) {
  fit <- check_fit(fit, "x", call)
  level <- list(...)[["conf.level"]] %||% level
  if (strict && !identical(names(list(...)), "conf.level")) check_no_dots(..., call = call)
  if (choose_component(fit, component, "nodes", call = call) == "nodes") node_table(fit) else
    covariate_table(fit, level, call)
}

node_table <- function(fit) {
  x <- fit$multiplex
  n <- length(x$nodes)
  p <- fit$parameters
  shift <- (link_layers(x) - 1L) * n
  side <- function(values, own, other, ends, count_free) {
    key <- function(level) level + (col(level) - 1) * 2 * n
    values[!key(own) %in% key(other)] <- NA
    for (layer in which(lengths(p$separated) > 0)) {
      values[count_free(free_cells(fit, layer)) == 0, layer] <- NA
    }
    values[tabulate(ends, length(values)) == 0] <- Inf
    replace(as.vector(values), rep(!fit$converged, each = n), NA)
  }
  from <- x$from + shift
  to <- x$to + shift
  a <- side(p$row, p$row_level, p$col_level, c(from, if (!x$directed) to), colSums)
  b <- side(p$col, p$col_level, p$row_level, c(to, if (!x$directed) from), rowSums)
  undirected <- rep(!directed_layers(x), each = n)
  a[undirected] <- b[undirected] <- ((a + b) / 2)[undirected]
  data.frame(layer = rep(x$layers, each = n), node = x$nodes, a = a, b = b, x = exp(-a),
             y = exp(-b), out_block = as.vector(p$row_level) + 1L,
             in_block = as.vector(p$col_level) + 1L)
}

#' @rdname tidy.null_fit
#' @method glance null_fit
#' @export
glance.null_fit <- function(x, ...) { # nolint: object_name_linter.
  likelihood <- stats::logLik(x)
  data.frame(
    glance_fits(x$multiplex, list(x)), type = x$type, logLik = as.numeric(likelihood),
    df = attr(likelihood, "df"), nobs = attr(likelihood, "nobs"), AIC = stats::AIC(likelihood),
    BIC = stats::BIC(likelihood)
  )
}
