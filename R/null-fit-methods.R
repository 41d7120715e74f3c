#' Inspect a fit
#'
#' For the parameters, see [coef()][tidy.null_fit].
#'
#' @param x,object A fit from [fit_null()].
#' @param layer One layer, by name or position. It may be left out if there is only one.
#' @param ... Must be empty.
#' @return
#' * `summary()`: a data frame with a row for each layer: `layer`, `iterations`, `error` (the worst
#'   margin's relative error), `converged`, `free_cells`, `forced_cells` (allowed, but fixed by the
#'   margins or by a covariate) and `log_likelihood`.
#' * `fitted()`: the matrix of one layer's means, with sources in rows. Cells that are not allowed
#'   have 0.
#' * `residuals()`: a data frame with a row for each layer, side (`"out"` and `"in"`, or `"both"` if
#'   undirected) and node: the margin `observed`, the margin `expected`, and their difference,
#'   `residual`.
#' * `logLik()`: the log-likelihood of all layers together, `NA` if a fit failed. Weights count as
#'   geometric under any means, so Poisson means do not maximise it.
#' @examples
#' fit <- fit_null(simulate_trade(nodes = 30, layers = 3, seed = 1), "binary")
#' summary(fit)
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
  design <- x$null$design
  has_terms <- length(design$terms) > 0
  cat_wrapped(c(
    sprintf("The %s, fitted to each layer of a multiplex of %s.",
            null_kind(design, x$type)$title(x$type, directed_layers(x$multiplex)),
            describe_multiplex(x$multiplex)),
    null_sentence(x$null),
    sprintf("It keeps each node's %s%s, on average.",
            if (x$type == "binary") "degrees" else "strengths",
            if (has_terms) ", and each term's sum over the links" else ""),
    describe_fits(x$multiplex, x),
    sprintf("%s.", utils::head(describe_dropped_terms(x$multiplex, x, design), 8))
  ))
  if (has_terms) cat_coefficients(covariate_table(x, 0.95), design$terms)
  invisible(x)
}

cat_coefficients <- function(table, terms) {
  shown <- utils::head(terms, 12)
  estimates <- split(table$estimate, factor(table$term, shown))
  spread <- lapply(c(least = 0, median = 0.5, most = 1), function(share) {
    values <- vapply(estimates, stats::quantile, 0, share, na.rm = TRUE)
    trimws(formatC(values, digits = 3, format = "g", flag = "#"))
  })
  cat_columns(c(list(`Coefficients over layers` = shown), spread), left = 1)
  if (length(terms) > 12) cat_wrapped(paste0("And ", length(terms) - 12, " more: see coef()."))
}

directed_layers <- function(x) x$directed & !mirrored_layers(x)

# A logical matrix with targets in rows, as a design has them.
free_cells <- function(fit, layer) {
  p <- fit$parameters
  n <- nrow(p$row)
  cells <- all_cells(n)
  free <- p$row_level[cells$from, layer] == p$col_level[cells$to, layer] &
    is_allowed(fit$null$design, cells$from, cells$to)
  matrix(replace(free, abs(as.integer(p$separated[[layer]])), FALSE), n, n)
}

# For each layer, its free cells and the parameters that they determine.
count_free <- function(fit) null_kind(fit$null$design, fit$type)$counts(fit)

# The allowed cells of each layer.
count_cells <- function(fit) {
  x <- fit$multiplex
  count_allowed(fit$null$design, length(x$nodes)) / (2 - directed_layers(x))
}

# Calls the core's function `f` of a fit and its data.
ask_core <- function(f, fit, call = caller_env()) {
  design <- fit$null$design
  guard_core(f(core_model(design, fit$type), fit$parameters, design, fit$multiplex, new_engine()),
             call)
}

layer_log_likelihoods <- function(fit) {
  replace(ask_core(cpp_log_likelihood, fit), !fit$converged, NA) /
    (2 - directed_layers(fit$multiplex))
}

#' @rdname null_fit-methods
#' @export
summary.null_fit <- function(object, ...) {
  object <- check_fit(object)
  likelihoods <- layer_log_likelihoods(object)
  free <- count_free(object)[1, ]
  data.frame(
    layer = object$multiplex$layers, iterations = object$iterations, error = object$error,
    converged = object$converged, free_cells = free, forced_cells = count_cells(object) - free,
    log_likelihood = likelihoods
  )
}

#' @rdname null_fit-methods
#' @export
logLik.null_fit <- function(object, ...) {
  object <- check_fit(object)
  check_no_dots(...)
  likelihood <- sum(layer_log_likelihoods(object))
  free <- count_free(object)
  structure(likelihood, df = sum(free[2, ]), nobs = sum(free[1, ]), class = "logLik")
}

#' @rdname null_fit-methods
#' @export
residuals.null_fit <- function(object, ...) {
  object <- check_fit(object)
  check_no_dots(...)
  x <- object$multiplex
  margins <- ask_core(cpp_margins, object)
  n <- length(x$nodes)
  directed <- directed_layers(x)
  table <- data.frame(
    layer = rep(x$layers, each = 2 * n), node = x$nodes,
    side = rep(rbind(ifelse(directed, "out", "both"), "in"), each = n),
    observed = margins$observed, expected = margins$observed + margins$excess,
    residual = -margins$excess
  )
  if (all(directed)) return(table)
  data.frame(table[rep(rbind(TRUE, directed), each = n), ], row.names = NULL)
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
  means <- guard_core(layer_means(object, object$null$design, index))
  if (!object$converged[index]) {
    warn_if_unfitted(x, object)
    means[] <- NA
  }
  dimnames(means) <- list(x$nodes, x$nodes)
  means
}

layer_means <- function(model, design, layer) {
  cpp_means(core_model(design, model$type), parameters_of(model, layer),
            design_of_layers(design, layer), new_engine())
}

# The means of some cells, each given by the positions of its layer and nodes.
means_at <- function(model, design, layer, from, to) {
  cpp_means_at(core_model(design, model$type), model$parameters, design,
               list(layer = layer, from = from, to = to), new_engine())
}
