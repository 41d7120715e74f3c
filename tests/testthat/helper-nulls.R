# Simulated layers that depend on distance and on a dummy, with the tables that made them.
gravity_case <- function(n = 24, layers = 3, directed = TRUE, size = 1) {
  distance <- as.matrix(stats::dist(matrix(stats::runif(2 * n), n))) + diag(n)
  region <- rep_len(1:3, n)
  terms <- list(unname(log(distance)), outer(region, region, "==") + 0)
  made <- replicate(layers, simplify = FALSE, {
    mean <- size * exp(outer(stats::rnorm(n), stats::rnorm(n), "+") - terms[[1]] + terms[[2]] - 1.5)
    w <- matrix(stats::rnbinom(n^2, 0.7, mu = mean), n) * (1 - diag(n))
    if (directed) w else pmax(w, t(w))
  })
  x <- do.call(multiplex_of, c(made, directed = directed))
  node_attributes(x) <- data.frame(node = x$nodes, region = region, side = seq_len(n) > n / 3)
  dimnames(distance) <- list(x$nodes, x$nodes)
  list(x = x, terms = terms, distance = distance, region = region,
       null = null_model(~ log(distance) + same(region), dyads = list(distance = distance)))
}

# A row for each cell of a layer, or each dyad, with a column of 0 and 1 for each effect.
regression_data <- function(w, terms, directed = TRUE) {
  cells <- which(if (directed) row(w) != col(w) else row(w) < col(w))
  ends <- lapply(list(row(w), col(w)), function(end) diag(nrow(w))[end[cells], ])
  list(y = w[cells], cells = cells,
       dyad = (pmin(row(w), col(w)) * 1000 + pmax(row(w), col(w)))[cells],
       x = cbind(sapply(terms, `[`, cells),
                 if (directed) cbind(ends[[1]], ends[[2]][, -1]) else ends[[1]] + ends[[2]]))
}

peer_glm <- function(data, type) {
  family <- if (type == "binary") stats::binomial() else stats::poisson()
  suppressWarnings(stats::glm.fit(data$x, data$y, family = family,
                                  control = list(epsilon = 1e-13, maxit = 100)))
}

# Expected and rescaled values, sd and z against the reference's, from its `fits`.
expect_reference_coupling <- function(coupling, type, fits, reference, tolerance = 1e-7) {
  wanted <- reference$ref_coupling(as.array(coupling$multiplex), type == "binary", fits = fits)
  table <- as.data.frame(coupling)
  table <- table[table$type == type, ]
  key <- function(rows) paste(rows$layer1, rows$layer2, rows$measure)
  wanted <- wanted[match(key(table), key(wanted)), ]
  for (value in c("observed", "expected", "sd", "rescaled", "z")) {
    expect_close(table[[value]], wanted[[value]], tolerance, paste(type, value))
  }
}
