# From the argument `allowed` to the cells that it allows.

check_allowed <- function(allowed, columns, call) {
  if (is.null(allowed) || isTRUE(allowed)) return(allowed)
  if (rlang::is_formula(allowed)) return(check_one_sided(allowed, "allowed", columns, call))
  if (is.data.frame(allowed)) return(allowed_of_table(allowed, call))
  if (inherits(allowed, "Matrix")) allowed <- as.matrix(allowed)
  if (!is.matrix(allowed) || !are_flags(allowed)) {
    refuse_argument(allowed, "a formula, a logical matrix or a table of pairs", "allowed", call)
  }
  list(values = list(allowed = check_node_matrix(allowed, "allowed", call)))
}

are_flags <- function(values) !is.character(values) && all(values %in% c(0, 1, NA))

allowed_of_table <- function(table, call) {
  pairs <- dyads_of_table(table, "allowed", call)
  # Among several columns, one of 0 and 1 is more likely a covariate than a verdict.
  says_no <- function(values) {
    (is.logical(values) || length(pairs$values) == 1) && are_flags(values) && !all(values %in% 1)
  }
  if (!is.null(pairs$layer) || any(vapply(pairs$values, says_no, NA))) {
    raise_error("argument", c(
      "A table for {.arg allowed} lists the allowed pairs, the same for every layer, so it takes no
       column of layers, of {.code TRUE} and {.code FALSE}, or of 1 and 0.",
      i = "Keep the rows of the allowed pairs, and their two columns of nodes."
    ), call = call)
  }
  pairs[c("nodes", "from", "to")]
}

allowed_cells <- function(null, x, call) {
  allowed <- null$allowed
  cells <- if (rlang::is_formula(allowed)) {
    allowed_by_formula(null, x, call)
  } else if (is.list(allowed)) {
    pairs <- if (is.null(allowed$nodes)) allowed_by_matrix(allowed, x, call) else
      listed_pairs(allowed, x, call)
    pack_cells(pairs, seq_along(x$nodes), call)
  }
  if (needs_sides(null, x)) cells <- keep_between(cells, x$sides)
  n <- length(x$nodes)
  count <- count_allowed(cells, n)
  if (count == 0) {
    raise_error("nothing_allowed", c("The null model allows no cell.",
                                     i = "Check {.arg allowed} against the nodes."), call = call)
  }
  if (count == n * (n - 1)) return(list())
  if (!x$directed || any(x$undirected)) check_both_ways(cells, call)
  cells
}

needs_sides <- function(null, x) {
  if (is.null(x$sides) || isTRUE(null$allowed)) return(FALSE)
  !is.null(null$allowed) || has_terms(null$formula) || !flows_one_way(x)
}

# Where each layer runs from one side to the other, its margins empty all other cells. The paper's
# model then needs no blocks, and keeps all that it can do.
flows_one_way <- function(x) {
  if (!all(directed_layers(x))) return(FALSE)
  from_second <- tabulate(link_layers(x)[x$sides[x$from]], length(x$layers))
  all(from_second == 0 | from_second == diff(x$offsets))
}

allowed_by_formula <- function(null, x, call) {
  formula <- null$allowed
  variables <- all.vars(formula)
  by_pair <- any(variables %in% names(null$dyads$values))
  if (differs_by_layer(null$dyads, formula)) {
    raise_error("formula", c(
      "{.arg allowed} is the same for every layer, so it cannot use a table that has layers.",
      i = "Give it as a data frame of pairs."
    ), call = call)
  }
  # Nodes with the same attributes are alike, so one of each class stands for all.
  class <- if (by_pair) seq_along(x$nodes) else classes_of(x, formula, call)
  if (!by_pair && is_same_only(formula[[2]]) && !anyNA(class)) {
    return(list(row_group = class, col_group = class))
  }
  class[is.na(class)] <- max(0L, class, na.rm = TRUE) + seq_len(sum(is.na(class)))
  check_design_memory(max(class)^2, length(variables), call)
  pairs <- all_cells(max(class))
  pairs <- keep_cells(pairs, pairs$from != pairs$to | tabulate(class)[pairs$from] > 1)
  first <- match(seq_len(max(class)), class)
  last <- length(class) + 1L - match(seq_len(max(class)), rev(class))
  cells <- list(from = first[pairs$from], to = last[pairs$to])
  pack_cells(keep_cells(pairs, evaluate_allowed(null, x, cells, call)), class, call)
}

evaluate_allowed <- function(null, x, cells, call) {
  formula <- null$allowed
  found <- dyad_values(null$dyads, all.vars(formula), x, cells, call)
  if (length(found$values) > 0) check_no_loose_columns(formula, cells, call)
  values <- with_formula_errors(
    eval(formula[[2]], found$values, term_scope(formula, x, cells, call)), "allowed", call,
    null$dyads
  )
  if (!are_flags(values)) {
    raise_error("formula", c(
      "{.arg allowed} must be {.code TRUE} or {.code FALSE} for each pair.",
      i = "Join conditions with {.code &} and {.code |}, as in {.code ~ same(city) & distance < 5}."
    ), call = call)
  }
  refuse_missing_pairs(intersect(found$lacking, which(is.na(values))), null$dyads, x, cells, call)
  check_term(values, deparse1(formula[[2]]), formula, x, cells, call)
  values == 1
}

is_same_only <- function(expression) {
  rlang::is_call(expression, "same", n = 1) ||
    (rlang::is_call(expression, "&") && all(vapply(as.list(expression)[-1], is_same_only, NA)))
}

# A number for each combination of the values that the formula reads from a node, or NA.
classes_of <- function(x, formula, call) {
  read <- function(expression) {
    if (!is.call(expression)) return(list())
    if (!rlang::is_call(expression, names(node_terms), n = 1)) {
      return(unlist(lapply(as.list(expression)[-1], read), recursive = FALSE))
    }
    list(node_values(expression[[2]], rlang::call_name(expression), x, environment(formula), call))
  }
  values <- with_formula_errors(read(formula[[2]]), "allowed", call)
  class <- rep(1L, length(x$nodes))
  for (value in values) class <- renumber(class + length(class) * as.double(renumber(value)))
  class
}

renumber <- function(values) match(values, unique(values[!is.na(values)]))

allowed_by_matrix <- function(allowed, x, call) {
  n <- length(x$nodes)
  check_design_memory(n^2, 1, call)
  cells <- all_cells(n)
  cells <- keep_cells(cells, cells$from != cells$to)
  known <- unlist(dimnames(allowed$values$allowed)) %||% x$nodes
  refuse_unknown(setdiff(x$nodes, known), setdiff(known, x$nodes), "node", "x[nodes, ]", call,
                 "allowed")
  found <- dyad_values(allowed, "allowed", x, cells, call)
  values <- replace(found$values$allowed, found$lacking, FALSE)
  check_term(values, "allowed", ~1, x, cells, call)
  keep_cells(cells, values == 1)
}

listed_pairs <- function(pairs, x, call) {
  key <- function(from, to) from + as.double(length(pairs$nodes)) * to
  pairs[c("from", "to")] <- keep_cells(pairs[c("from", "to")], pairs$from != pairs$to)
  if (!x$directed || !any(key(pairs$to, pairs$from) %in% key(pairs$from, pairs$to))) {
    pairs[c("from", "to")] <- list(c(pairs$from, pairs$to), c(pairs$to, pairs$from))
  }
  position <- match(pairs$nodes, x$nodes)
  cells <- list(from = position[pairs$from], to = position[pairs$to])
  keep_cells(cells, !is.na(cells$from + cells$to) & !duplicated(key(pairs$from, pairs$to)))
}
