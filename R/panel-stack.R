# Two times as one multiplex, so that a question can span them.

# `x` and `y` have the same nodes and layers, and a null each. Gives the `multiplex` of the layers
# of `x` and then those of `y`, and its `design`.
stack_sides <- function(x, y, nulls, call) {
  designs <- list(null_design(x, nulls[[1]], call), null_design(y, nulls[[2]], call))
  cells <- common_cells(designs, length(x$nodes))
  design <- stack_designs(designs[[1]], designs[[2]], cells)
  both <- update_multiplex(x, list(
    layers = c(x$layers, y$layers), labels = NULL, weighted = x$weighted || y$weighted,
    undirected = c(x[["undirected"]], y[["undirected"]]),
    offsets = c(x$offsets, y$offsets[-1] + length(x$from)), from = c(x$from, y$from),
    to = c(x$to, y$to), weight = c(x$weight, y$weight)
  ))
  list(multiplex = leave_out_links(both, forbidden_links(both, design, call)), design = design)
}

cell_fields <- c("row_group", "col_group", "mask")

# Node attributes can change with time, and with them the cells that are allowed.
common_cells <- function(designs, n) {
  cells <- lapply(designs, function(design) design[intersect(cell_fields, names(design))])
  if (identical(cells[[1]], cells[[2]])) return(cells[[1]])
  if (is.null(cells[[1]]$mask) && is.null(cells[[2]]$mask)) {
    joint <- function(side) {
      rep_len((cells[[1]][[side]] %||% 0) + 2 * n * (cells[[2]][[side]] %||% 0), n)
    }
    common <- number_groups(joint("row_group"), joint("col_group"))
  } else {
    all <- all_cells(n)
    allowed <- is_allowed(cells[[1]], all$from, all$to) & is_allowed(cells[[2]], all$from, all$to)
    common <- list(mask = matrix(as.raw(allowed), n, n))
  }
  if (count_allowed(common, n) < max(vapply(cells, count_allowed, 0, n))) {
    raise_message("left_out", "Left out the cells that the null model allows on one side only.")
  }
  common
}

# Each side keeps its own covariates.
stack_designs <- function(one, other, cells) {
  if (is.null(one) && is.null(other)) return(NULL)
  design <- c(list(means = one$means %||% other$means), cells)
  if (is.null(one$terms)) return(design)
  terms <- if (length(other$terms) > length(one$terms)) other$terms else one$terms
  one <- pad_terms(one, length(terms))
  other <- pad_terms(other, length(terms))
  same <- identical(one$covariates, other$covariates)
  c(design, list(terms = terms, covariates = c(one$covariates, if (!same) other$covariates),
                 uses = cbind(one$uses, other$uses + if (same) 0L else length(one$covariates))))
}

# A factor can lack a level on one side. A term that is all zero changes no residual.
pad_terms <- function(design, count) {
  lacking <- count - nrow(design$uses)
  if (lacking == 0) return(design)
  design$covariates <- c(design$covariates, list(0 * design$covariates[[1]]))
  design$uses <- rbind(design$uses, matrix(length(design$covariates), lacking, ncol(design$uses)))
  design
}

# The multiplex of a source, with the links that its null left out.
whole_multiplex <- function(given) restore_links(given$multiplex, given$null$left_out)
