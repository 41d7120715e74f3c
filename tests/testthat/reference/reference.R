# A plain-R statement of the paper's method: dense, slow and short. It is the yardstick for
# values and the baseline for speed. Needs igraph. A multiplex is an N x N x M array of whole
# numbers, `w[from, to, layer]`.

ref_read <- function(path) {
  edges <- utils::read.csv(path, colClasses = c(layer = "character", from = "character",
                                                to = "character"), na.strings = "")
  ref_array(edges)
}

ref_array <- function(edges, unit = 1) {
  nodes <- sort(unique(c(edges$from, edges$to)), method = "radix")
  w <- tapply(edges$weight, list(factor(edges$from, nodes), factor(edges$to, nodes),
                                 factor(edges$layer, unique(edges$layer))), sum, default = 0)
  round(w / unit)
}

# Cells that the margins leave free, and the block that each row and each column belongs to.
ref_free_cells <- function(w, binary, allowed) {
  rows <- nrow(w)
  can_rise <- which(allowed & (!binary | w == 0), arr.ind = TRUE)
  can_fall <- which(allowed & w > 0, arr.ind = TRUE)
  arcs <- c(rbind(can_rise[, 1], rows + can_rise[, 2]), rbind(rows + can_fall[, 2], can_fall[, 1]))
  graph <- igraph::make_graph(arcs, n = rows + ncol(w))
  block <- igraph::components(graph, mode = "strong")$membership
  list(free = allowed & outer(block[seq_len(rows)], block[-seq_len(rows)], "=="), block = block)
}

ref_margins <- function(x) c(rowSums(x), colSums(x))

ref_spread <- function(x, rows) outer(x[seq_len(rows)], x[-seq_len(rows)], "+")

# Cholesky factor of the Fisher matrix on `keep`, free of cancellation. With the columns' signs
# turned it is a graph Laplacian, so each pivot is a sum of the links that remain.
ref_careful_factor <- function(fisher, keep, rows) {
  order <- c(keep, setdiff(seq_len(nrow(fisher)), keep))
  links <- fisher[order, order]
  factor <- 0 * links
  for (k in seq_along(keep)) {
    rest <- (k + 1):nrow(links)
    root <- sqrt(sum(links[k, rest]))
    factor[k, c(k, rest)] <- c(root, -links[k, rest] / root)
    links[rest, rest] <- links[rest, rest] + tcrossprod(factor[k, rest])
  }
  sign <- ifelse(keep > rows, -1, 1)
  factor[seq_along(keep), seq_along(keep), drop = FALSE] * tcrossprod(sign)
}

# Inverse Fisher matrix, with the heaviest parameter of each block pinned at zero.
ref_inverse_fisher <- function(variance, block) {
  fisher <- rbind(cbind(diag(rowSums(variance), nrow(variance)), variance),
                  cbind(t(variance), diag(colSums(variance), ncol(variance))))
  heaviest_first <- order(diag(fisher), decreasing = TRUE)
  keep <- heaviest_first[duplicated(block[heaviest_first])]
  inverse <- 0 * fisher
  if (length(keep) > 0) {
    factor <- tryCatch(chol(fisher[keep, keep]), error = function(e) NULL)
    if (is.null(factor) || any(diag(factor)^2 < 1e-10 * diag(fisher)[keep])) {
      factor <- ref_careful_factor(fisher, keep, nrow(variance))
    }
    inverse[keep, keep] <- chol2inv(factor)
  }
  inverse
}

# Maximum-likelihood fit of one table by damped Newton steps.
ref_fit <- function(w, binary, allowed = row(w) != col(w), # nolint: cyclocomp_linter.
                    tolerance = 1e-11) {
  w <- (if (binary) w > 0 else w) * allowed
  cells <- ref_free_cells(w, binary, allowed)
  free <- cells$free
  target <- ref_margins(w * free)
  mean_of <- if (binary) function(t) stats::plogis(-t) else function(t) 1 / expm1(t)
  log_z <- if (binary) function(t) -stats::plogis(t, log.p = TRUE) else function(t) -log(-expm1(-t))
  loss <- function(t) sum(w[free] * t + log_z(t))
  start <- if (binary) -log(target / sqrt(sum(target) / 2)) else log1p(ref_margins(free) / target)
  t <- ref_spread(start, nrow(w))[free]
  mean <- w
  for (iteration in 0:200) {
    mean[free] <- mean_of(t)
    variance <- free * mean * (if (binary) 1 - mean else 1 + mean)
    residual <- ref_margins(mean * free) - target
    error <- max(abs(residual) / pmax(target, 1))
    inverse <- ref_inverse_fisher(variance, cells$block)
    if (error < tolerance) break
    step <- drop(inverse %*% residual)
    change <- ref_spread(step, nrow(w))[free]
    size <- if (binary) 1 else min(1, 0.95 * (-t / change)[change < 0])
    decrease <- sum(step * residual)
    while (decrease > 1e-6 && loss(t + size * change) > loss(t) - 1e-4 * size * decrease) {
      size <- size / 2
    }
    t <- t + size * change
  }
  if (error >= tolerance) stop("no fit: margins off by ", format(error))
  list(w = w, mean = mean, variance = variance, free = free, inverse = inverse, binary = binary,
       log_likelihood = -loss(t), iterations = iteration, error = error)
}

# Mean and variance of the minimum of two independent cells, from their means.
ref_minimum <- function(a, b, binary) {
  mean <- if (binary) a * b else a * b / (1 + a + b)
  list(mean = mean, variance = mean * (if (binary) 1 - mean else 1 + mean))
}

# What fitting one layer to the data removes from an overlap's mean and variance.
ref_fitting_effect <- function(fit, minimum) {
  n <- nrow(fit$w)
  e <- minimum$mean
  first <- fit$free * (if (fit$binary) e * (1 - fit$mean) else minimum$variance)
  second <- first * (if (fit$binary) 1 - 2 * fit$mean else 1 + 2 * e)
  third <- fit$variance * (if (fit$binary) 1 - 2 * fit$mean else 1 + 2 * fit$mean)
  leverage <- ref_spread(diag(fit$inverse), n) + 2 * fit$inverse[seq_len(n), n + seq_len(n)]
  gradient <- ref_margins(first)
  solved <- drop(fit$inverse %*% gradient)
  list(bias = sum(leverage * (second - ref_spread(solved, n) * third)) / 2,
       variance = sum(gradient * solved))
}

# The extra bias where a layer meets its own transpose: both cells of a dyad share one fit.
ref_dyad_bias <- function(fit, minimum) {
  rows <- seq_len(nrow(fit$w))
  cols <- nrow(fit$w) + rows
  own <- fit$inverse[cbind(rows, cols)]
  covariance <- fit$inverse[rows, rows] + fit$inverse[cols, cols] + outer(own, own, "+")
  mixed <- if (fit$binary) fit$variance * t(fit$variance) else
    minimum$variance * (1 + 2 * minimum$mean)
  sum(mixed * covariance)
}

ref_pair <- function(a, b, reversed, same, calibrate) {
  turn <- if (reversed) base::t else identity
  minimum <- ref_minimum(a$mean, turn(b$mean), a$binary)
  overlap <- sum(pmin(a$w, turn(b$w)))
  expected <- sum(minimum$mean)
  variance <- sum(minimum$variance) * (if (same) 2 else 1)
  if (same && !reversed) {
    expected <- overlap
    variance <- 0
  }
  z_of <- function(bias, v) {
    if (v > 1e-9 * variance) (overlap - expected + bias) / sqrt(v) else NA_real_
  }
  z_calibrated <- NA_real_
  if (calibrate && variance > 0) {
    from_a <- ref_fitting_effect(a, minimum)
    from_b <- ref_fitting_effect(b, lapply(minimum, turn))
    z_calibrated <- z_of(
      from_a$bias + from_b$bias + (if (same) ref_dyad_bias(a, minimum) else 0),
      variance - (from_a$variance + from_b$variance) * (if (same) 2 else 1)
    )
  }
  half <- (sum(a$w) + sum(b$w)) / 2
  rescaled <- if (same && !reversed) 1 else (overlap - expected) / (half - expected)
  c(observed = overlap / half, expected = expected / half, sd = sqrt(variance) / half,
    rescaled = rescaled, z = z_of(0, variance), z_calibrated = z_calibrated)
}

ref_fit_layers <- function(w, binary) {
  lapply(seq_len(dim(w)[3]), function(k) ref_fit(w[, , k], binary))
}

# One row for each measure and each pair of layers, `layer1 <= layer2` in the array's order.
ref_coupling <- function(w, binary, calibrate = FALSE, fits = ref_fit_layers(w, binary)) {
  pairs <- which(upper.tri(diag(length(fits)), diag = TRUE), arr.ind = TRUE)
  names <- if (is.null(dimnames(w)[[3]])) seq_along(fits) else dimnames(w)[[3]]
  do.call(rbind, lapply(c("multiplexity", "multireciprocity"), function(measure) {
    values <- apply(pairs, 1, function(p) {
      ref_pair(fits[[p[1]]], fits[[p[2]]], measure == "multireciprocity", p[1] == p[2], calibrate)
    })
    data.frame(layer1 = names[pairs[, 1]], layer2 = names[pairs[, 2]],
               type = if (binary) "binary" else "weighted", measure = measure, t(values),
               row.names = NULL)
  }))
}

ref_sample <- function(fit) {
  mean <- fit$mean
  mean[] <- if (fit$binary) stats::runif(length(mean)) < mean else
    floor(stats::rexp(length(mean)) / log1p(1 / mean))
  mean
}
