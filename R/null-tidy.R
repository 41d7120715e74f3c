#' Tidy tables of a fit
#'
#' @param x A fit from [fit_null()].
#' @param ... Ignored.
#' @return A plain data frame.
#' @examples
#' glance(fit_null(simulate_trade(nodes = 30, layers = 4, seed = 1), "binary"))
#' @method tidy null_fit
#' @export
tidy.null_fit <- function(x, ...) stats::coef(x) # nolint: object_name_linter.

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
