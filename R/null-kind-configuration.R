# The paper's models: over all cells, over blocks of them, or over any.

configuration_null <- function(can = c("many_nodes", "shuffling", "calibration"), where = NULL) {
  list(
    types = model_types, means = "entropy", can = c("directed", "undirected", "sampling", can),
    core = identity,
    title = function(type, directed) paste(c(model_name(type, directed), where), collapse = " "),
    counts = count_configuration
  )
}

blocks_null <- function() configuration_null(c("blocks", "many_nodes"), "on blocks of cells")

masked_null <- function() configuration_null("mask", "on the allowed cells")

model_name <- function(type, directed) {
  if (length(unique(directed)) != 1) return(paste(type, "configuration model"))
  sprintf("%s %s configuration model (%s%sCM)", if (directed[1]) "directed" else "undirected", type,
          if (directed[1]) "D" else "U", if (type == "binary") "B" else "W")
}

count_configuration <- function(fit) {
  directed <- directed_layers(fit$multiplex)
  vapply(seq_along(directed), function(layer) {
    row <- fit$parameters$row_level[, layer] + 1L
    col <- fit$parameters$col_level[, layer] + 1L
    levels <- max(row, col)
    rows <- as.double(tabulate(row, levels))
    cols <- as.double(tabulate(col, levels))
    own <- tabulate(row[row == col], levels)
    used <- rows * cols > own
    cells <- if (is.null(fit$null$design$mask)) sum(rows * cols - own) else
      sum(free_cells(fit, layer))
    parameters <- sum(rows[used] + cols[used] - 1)
    if (directed[layer]) return(c(cells, parameters))
    # A block is its own mirror image and has no gauge, or else has a twin.
    c(cells, parameters + sum(own[used] > 0)) / 2
  }, double(2))
}
