# A plain-R statement of the nulls with covariates: dense, slow and short. Source reference.R first.

ref_logistic <- list(
  mean = stats::plogis, variance = function(mean) mean * (1 - mean),
  log_z = function(eta) -stats::plogis(-eta, log.p = TRUE),
  start = function(total, cells) stats::qlogis((total + 0.5) / (cells + 1))
)

ref_poisson <- list(mean = exp, variance = identity, log_z = exp,
                    start = function(total, cells) log(total / cells))

# Regression of the `free` cells of `u` on row effects, column effects and the columns of `x` (a row
# a cell). `start` is an earlier fit, whose coefficients are the first of these.
ref_regression <- function(u, free, x, family, penalty = numeric(ncol(x)), start = NULL) {
  effects <- seq_len(nrow(u) + ncol(u))
  level <- function(sums) family$start(sums(u * free), sums(free))
  eta <- if (is.null(start)) outer(level(rowSums), level(colSums), "+") - level(sum) else start$eta
  beta <- c(start$beta, numeric(ncol(x) - length(start$beta)))
  scale <- pmax(c(ref_margins(u * free), crossprod(abs(x), c(u * free))), 1)
  loss <- function(eta, beta) sum(penalty * beta^2) / 2 + sum((family$log_z(eta) - u * eta)[free])
  for (iteration in 1:200) {
    mean <- ifelse(free, family$mean(eta), u)
    variance <- family$variance(mean) * free
    gradient <- c(ref_margins(u - mean), crossprod(x, c(u - mean)) - penalty * beta)
    if (max(abs(gradient) / scale) < 1e-10) {
      return(list(eta = eta, beta = beta, mean = mean, variance = variance))
    }
    mixed <- vapply(seq_len(ncol(x)), function(k) ref_margins(x[, k] * variance), 0 * effects)
    fisher <- rbind(cbind(diag(rowSums(variance), nrow(u)), variance),
                    cbind(t(variance), diag(colSums(variance), ncol(u))))
    fisher <- rbind(cbind(fisher, mixed),
                    cbind(t(mixed), crossprod(x * c(variance), x) + diag(penalty, ncol(x))))
    diag(fisher) <- diag(fisher) * (1 + 1e-10) + 1e-10
    factor <- chol(fisher)
    step <- backsolve(factor, backsolve(factor, gradient, transpose = TRUE))
    change <- ref_spread(step[effects], nrow(u)) + c(x %*% step[-effects])
    size <- 1
    before <- loss(eta, beta)
    while (loss(eta + size * change, beta + size * step[-effects]) > before + 1e-12 * abs(before)) {
      size <- size / 2
    }
    eta <- eta + size * change
    beta <- beta + size * step[-effects]
  }
  stop("no fit")
}

# The rows and columns of `u` that have free cells, with the covariates cut to match.
ref_free_part <- function(u, free, covariates) {
  rows <- rowSums(free) > 0
  cols <- colSums(free) > 0
  u <- u[rows, cols, drop = FALSE]
  list(rows = rows, cols = cols, u = u, free = free[rows, cols, drop = FALSE],
       x = vapply(covariates, function(covariate) c(covariate[rows, cols]), numeric(length(u))))
}

# One layer's means given `covariates`, a list of N x N matrices. `ref_coupling(fits = )` takes
# these.
ref_fit_covariates <- function(w, binary, covariates = list(), allowed = row(w) != col(w)) {
  w <- (if (binary) w > 0 else w) * allowed
  part <- ref_free_part(w, ref_free_cells(w, binary, allowed)$free, covariates)
  fit <- ref_regression(part$u, part$free, part$x, if (binary) ref_logistic else ref_poisson)
  mean <- w
  mean[part$rows, part$cols] <- fit$mean
  list(w = w, mean = mean, binary = binary,
       coefficients = stats::setNames(fit$beta, names(covariates)))
}

# The usual gravity terms from the table in geodist.csv.gz, as matrices over `nodes`.
ref_gravity <- function(dyads, nodes) {
  dyads <- dyads[dyads$from %in% nodes & dyads$to %in% nodes, ]
  dyads$distance <- log(dyads$distance)
  lapply(dyads[c("distance", "border", "language", "colony")], function(values) {
    table <- matrix(0, length(nodes), length(nodes), dimnames = list(nodes, nodes))
    replace(table, cbind(dyads$from, dyads$to), values)
  })
}
