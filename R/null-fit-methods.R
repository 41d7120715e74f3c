#' Inspect a fit
#'
#' @param x,object A fit from [fit_null()].
#' @param layer One layer, by name or position. It may be left out if there is only one.
#' @param ... Must be empty.
#' @return
#' * `summary()`: a data frame with a row for each layer: `layer`, `iterations`, `error` (the worst
#'   margin's relative error), `converged`, `free_cells`, `forced_cells` and `log_likelihood`.
#' * `coef()`: a data frame with a row for each layer and node. `a` and `b` are its parameters as a
#'   source and as a target, and `x` and `y` are the paper's \eqn{e^{-a}} and \eqn{e^{-b}}. Only
#'   sums \eqn{a_i + b_j} are determined, and they apply where i's `out_block` is j's `in_block`;
#'   all other cells are forced. A parameter is `Inf` for a margin of zero, and `NA` if the node's
#'   cells are forced in another way. In an undirected fit `a` equals `b`.
#' * `fitted()`: the matrix of one layer's means, with sources in rows.
#' * `residuals()`: a data frame with a row for each layer, side (`"out"` and `"in"`, or `"both"` if
#'   undirected) and node: the margin `observed`, the margin `expected`, and their difference,
#'   `residual`.
#' * `logLik()`: the log-likelihood of all layers together, `NA` if a fit failed.
#' @examples
#' fit <- fit_null(simulate_trade(nodes = 30, layers = 3, seed = 1), "binary")
#' summary(fit)
#' head(coef(fit))
#' max(abs(residuals(fit)$residual))
#' logLik(fit)
#' @name null_fit-methods
NULL

describe_fits <- function(x, model) {
  failed <- display_layers(x, 30)[!model$converged]
  if (length(failed) > 0) {
    return(sprintf("The %s fit FAILED for %s (%s), so values that rest on it are NA.", model$type,
                   count_of(length(failed), "layer"), toString(failed, width = 60)))
  }
  sprintf("All %s fits converged, in at most %s; the worst margin is off by %.1g.", model$type,
          count_of(max(model$iterations), "step"), max(model$error))
}

#' @rdname null_fit-methods
#' @export
print.null_fit <- function(x, ...) {
  x <- check_fit(x)
  cat_wrapped(c(
    sprintf("The %s, fitted to each layer of a multiplex of %s.",
            model_name(x$type, x$multiplex$directed), describe_multiplex(x$multiplex)),
    sprintf("It keeps each node's %s, on average.",
            if (x$type == "binary") "degrees" else "strengths"),
    describe_fits(x$multiplex, x)
  ))
  invisible(x)
}

# For one layer: its free cells, and the parameters that they determine.
count_free <- function(layer, fit) {
  row <- fit$parameters$row_level[, layer] + 1L
  col <- fit$parameters$col_level[, layer] + 1L
  levels <- max(row, col)
  rows <- as.double(tabulate(row, levels))
  cols <- as.double(tabulate(col, levels))
  own <- tabulate(row[row == col], levels)
  used <- rows * cols > own
  cells <- sum(rows * cols - own)
  parameters <- sum(rows[used] + cols[used] - 1)
  if (fit$multiplex$directed) return(c(cells, parameters))
  # A block is its own mirror image and has no gauge, or else has a twin.
  c(cells, parameters + sum(own[used] > 0)) / 2
}

layer_log_likelihoods <- function(fit) {
  values <- guard_core(
    cpp_log_likelihood(fit$multiplex, fit$parameters, fit$type == "binary", new_engine())
  )
  replace(values, !fit$converged, NA) / if (fit$multiplex$directed) 1 else 2
}

count_cells <- function(x) choose(length(x$nodes), 2) * if (x$directed) 2 else 1

#' @rdname null_fit-methods
#' @export
summary.null_fit <- function(object, ...) {
  object <- check_fit(object)
  free <- vapply(seq_along(object$error), count_free, double(2), fit = object)[1, ]
  data.frame(
    layer = object$multiplex$layers, iterations = object$iterations, error = object$error,
    converged = object$converged, free_cells = free,
    forced_cells = count_cells(object$multiplex) - free,
    log_likelihood = layer_log_likelihoods(object)
  )
}

#' @rdname null_fit-methods
#' @export
logLik.null_fit <- function(object, ...) {
  object <- check_fit(object)
  check_no_dots(...)
  free <- vapply(seq_along(object$error), count_free, double(2), fit = object)
  structure(sum(layer_log_likelihoods(object)), df = sum(free[2, ]), nobs = sum(free[1, ]),
            class = "logLik")
}

#' @rdname null_fit-methods
#' @export
residuals.null_fit <- function(object, ...) {
  object <- check_fit(object)
  check_no_dots(...)
  x <- object$multiplex
  margins <- guard_core(cpp_margins(x, object$parameters, object$type == "binary", new_engine()))
  n <- length(x$nodes)
  table <- data.frame(
    layer = rep(x$layers, each = 2 * n), node = x$nodes,
    side = rep(c(if (x$directed) "out" else "both", "in"), each = n),
    observed = margins$observed, expected = margins$observed + margins$excess,
    residual = -margins$excess
  )
  if (x$directed) table else data.frame(table[table$side == "both", ], row.names = NULL)
}

#' @rdname null_fit-methods
#' @export
coef.null_fit <- function(object, ...) {
  object <- check_fit(object)
  check_no_dots(...)
  x <- object$multiplex
  n <- length(x$nodes)
  shift <- (link_layers(x) - 1L) * n
  side <- function(values, own, other, ends) {
    key <- function(level) level + (col(level) - 1) * 2 * n
    values[!key(own) %in% key(other)] <- NA
    values[tabulate(ends, length(values)) == 0] <- Inf
    replace(as.vector(values), rep(!object$converged, each = n), NA)
  }
  p <- object$parameters
  a <- side(p$row, p$row_level, p$col_level, c(x$from + shift, if (!x$directed) x$to + shift))
  b <- side(p$col, p$col_level, p$row_level, c(x$to + shift, if (!x$directed) x$from + shift))
  if (!x$directed) a <- b <- (a + b) / 2
  data.frame(layer = rep(x$layers, each = n), node = x$nodes, a = a, b = b, x = exp(-a),
             y = exp(-b), out_block = as.vector(p$row_level) + 1L,
             in_block = as.vector(p$col_level) + 1L)
}

#' @rdname null_fit-methods
#' @export
fitted.null_fit <- function(object, layer = NULL, ...) {
  object <- check_fit(object)
  check_no_dots(...)
  x <- object$multiplex
  index <- layer_index(x, layer %||% TRUE, "layer")
  if (length(index) != 1) {
    raise_error("argument", "Choose one of the {length(x$layers)} layers with {.arg layer}.")
  }
  check_memory(8 * length(x$nodes)^2, "The matrix of means",
               "{.fn coef} gives the parameters, from which any cell's mean follows.")
  means <- guard_core(cpp_means(parameters_of(object, index), object$type == "binary"))
  if (!object$converged[index]) {
    warn_if_unfitted(x, object)
    means[] <- NA
  }
  dimnames(means) <- list(x$nodes, x$nodes)
  means
}
