# A "design" is a null model worked out for one multiplex, as plain data that the core reads:
#
#   means                  the kind of means for weights
#   terms                  the names of the coefficients
#   covariates, uses       matrices with targets in rows, and for each term (row) and layer (column)
#                          the one that serves, so that layers share them
#   row_group, col_group   or `mask`, or neither: see R/null-cells.R
#
# NULL is the paper's null with every cell allowed.

null_design <- function(x, null, call = caller_env()) {
  if (is.null(null) && is.null(x$sides)) return(NULL)
  null <- check_null(null %||% null_model(), "null", call)
  is_settled <- !is.null(null$design) && identical(null$made_for, design_key(x, null))
  if (is_settled) return(null$design)
  cells <- allowed_cells(null, x, call)
  covariates <- if (has_terms(null$formula)) design_covariates(null, x, cells, call)
  if (null$means == "entropy" && length(cells) == 0) return(NULL)
  c(list(means = null$means), covariates, cells)
}

# All of a multiplex that its design depends on.
design_key <- function(x, null) {
  fields <- c("nodes", "layers", "directed", "undirected", "sides", "node_attributes")
  c(lapply(rlang::set_names(fields), function(field) .subset2(x, field)),
    if (!is.null(null$dyads$time)) list(time = x$notes[["time"]]))
}

check_design_memory <- function(cells, terms, call) {
  check_memory(8 * cells * (6 + 3 * terms), "A null model with a value for each pair of nodes", c(
    "Keep fewer nodes with {.code x[nodes, ]}.",
    "Blocks, such as {.code allowed = ~ same(city)} with no terms, serve for any number of nodes."
  ), call)
}

design_covariates <- function(null, x, allowed, call) {
  n <- length(x$nodes)
  versions <- if (differs_by_layer(null$dyads, null$formula)) length(x$layers) else 1L
  check_design_memory(n^2 * versions, length(labels(stats::terms(null$formula))), call)
  cells <- all_cells(n)
  places <- which(is_allowed(allowed, cells$from, cells$to))
  cells <- keep_cells(cells, places)
  if (differs_by_layer(null$dyads, null$formula)) {
    cells <- lapply(cells, rep.int, versions)
    cells$layer <- rep(seq_len(versions), each = length(places))
  }
  values <- term_values(null, x, cells, call)
  as_table <- function(values) {
    table <- double(n^2)
    table[places] <- values
    `dim<-`(table, c(n, n))
  }
  tables <- lapply(values, function(column) {
    first <- if (versions == 1) column else column[seq_along(places)]
    if (versions == 1 || all(column == first)) list(as_table(first)) else
      unname(lapply(split(column, cells$layer), as_table))
  })
  names(tables) <- NULL
  first <- cumsum(c(0L, lengths(tables)))
  uses <- do.call(rbind, lapply(seq_along(tables), function(term) {
    first[term] + rep_len(seq_along(tables[[term]]), length(x$layers))
  }))
  design <- list(terms = names(values), covariates = do.call(c, tables), uses = uses)
  if (x$directed) even_out(design, x$undirected) else check_symmetric(design, x, call)
}

is_symmetric <- function(table) all(abs(table - t(table)) <= 1e-9 * abs(table))

check_symmetric <- function(design, x, call) {
  lopsided <- Position(Negate(is_symmetric), design$covariates)
  if (is.na(lopsided)) return(even_out(design, TRUE))
  table <- design$covariates[[lopsided]]
  term <- design$terms[row(design$uses)[match(lopsided, design$uses)]]
  refuse_lopsided(table, arrayInd(which.max(abs(table - t(table))), dim(table)), term, x, call)
}

refuse_lopsided <- function(table, ends, term, x, call) {
  raise_error("repeated_dyad", c(
    "The multiplex is undirected, but between {.val {x$nodes[ends]}} the term {.code {term}} is
     {t(table)[ends]} one way and {table[ends]} the other.",
    i = "Give each pair one value."
  ), call = call)
}

# The `undirected` layers get the mean of a covariate's two ways.
even_out <- function(design, undirected) {
  if (!any(undirected)) return(design)
  for (k in unique(c(design$uses[, undirected]))) {
    table <- design$covariates[[k]]
    if (identical(table, t(table))) next
    design$covariates <- c(design$covariates, list((table + t(table)) / 2))
    design$uses[, undirected][design$uses[, undirected] == k] <- length(design$covariates)
  }
  design_of_layers(design, seq_len(ncol(design$uses)))
}

# The design of the layers at some `positions`, which may repeat.
design_of_layers <- function(design, positions) {
  if (is.null(design$uses)) return(design)
  uses <- design$uses[, positions, drop = FALSE]
  kept <- sort(unique(c(uses)))
  design$covariates <- design$covariates[kept]
  design$uses <- array(match(uses, kept), dim(uses))
  design
}

# For all layers added up into one.
design_of_whole <- function(design) {
  if (is.null(design$uses)) return(design)
  design$covariates <- lapply(seq_along(design$terms), function(term) {
    uses <- design$uses[term, ]
    if (all(uses == uses[1])) design$covariates[[uses[1]]] else
      Reduce(`+`, design$covariates[uses]) / length(uses)
  })
  design$uses <- matrix(seq_along(design$terms))
  design
}
