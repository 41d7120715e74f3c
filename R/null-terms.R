# From a formula to its values in some cells. "Cells" are a list of the node positions `from` and
# `to`, and of `layer` where values differ by layer.

# The formula keeps the variables that it names and drops the rest of its environment, so that a
# saved fit is small and means the same later. The `columns` of `dyads` hide their namesakes.
check_one_sided <- function(formula, arg, columns, call) {
  if (!rlang::is_formula(formula, scoped = TRUE, lhs = FALSE)) {
    refuse_argument(formula, "a one-sided formula, such as `~ log(distance)`", arg, call)
  }
  own <- new.env(parent = globalenv())
  for (name in unique(all.names(formula))) {
    value <- get0(name, environment(formula))
    hidden <- name %in% columns && !is.function(value)
    if (!is.null(value) && !hidden && !identical(value, get0(name, baseenv()))) own[[name]] <- value
  }
  environment(formula) <- own
  formula
}

# With a dot replaced by all the `columns`.
spell_out <- function(formula, columns, call) {
  data <- list2DF(rlang::rep_named(columns, list(double())))
  terms <- with_formula_errors(stats::terms(formula, data = data), "formula", call)
  if (!is.null(attr(terms, "offset"))) {
    raise_error("formula", c("A null model takes no {.fn offset}.",
                             i = "Give it as a term, which then has its own coefficient."),
                call = call)
  }
  stats::formula(terms)
}

has_terms <- function(formula) length(labels(stats::terms(formula))) > 0

# Warnings, such as that of `log(-1)`, leave values that are then refused with their place.
with_formula_errors <- function(code, arg, call, dyads = NULL) {
  withCallingHandlers(suppressWarnings(code), error = function(error) {
    if (inherits(error, "multirecip_error")) return()
    raise_error("formula", c(
      "Could not work out {.arg {arg}}.",
      i = "Use the columns of {.arg dyads}, and put node attributes inside {.fn same},
           {.fn absdiff}, {.fn either} or {.fn both}. Each node has its own effects already.",
      i = if (!is.null(dyads$columns)) "The columns are {.field {dyads$columns}}."
    ), parent = error, call = call)
  })
}

node_terms <- list(
  same = function(from, to) as.double(from == to),
  absdiff = function(from, to) abs(as.double(from) - as.double(to)),
  either = function(from, to) as.double(from | to),
  both = function(from, to) as.double(from & to),
  sender = function(from, to) from,
  receiver = function(from, to) to
)

node_term_needs <- list(absdiff = "a number", either = "TRUE or FALSE", both = "TRUE or FALSE")

# An environment in which the formula finds the `node_terms` of these cells.
term_scope <- function(formula, x, cells, call) {
  outer <- environment(formula)
  functions <- Map(function(name, combine) {
    function(attribute) {
      values <- node_values(substitute(attribute), name, x, outer, call)
      combine(values[cells$from], values[cells$to])
    }
  }, names(node_terms), node_terms)
  list2env(c(functions, ns = splines::ns, bs = splines::bs), parent = outer)
}

node_values <- function(expression, term, x, env, call) {
  attributes <- c(list(node = x$nodes), x$node_attributes)
  shown <- deparse1(call(term, expression))
  if (!any(all.vars(expression) %in% names(attributes))) {
    raise_error("missing_attribute", c(
      "{.code {shown}} names no attribute of the nodes.",
      i = if (length(attributes) > 1) "They have {.field {names(attributes)[-1]}}.",
      i = "Set attributes with {.code node_attributes(x) <- }."
    ), call = call)
  }
  values <- eval(expression, attributes, env)
  check_node_values(values, term, shown, x$nodes, call)
}

check_node_values <- function(values, term, shown, nodes, call) {
  suits <- switch(term, absdiff = !is.character(values) && !is.factor(values),
                  either = , both = are_flags(values), TRUE)
  if (!is.atomic(values) || length(values) != length(nodes) || !suits) {
    raise_error("formula", c(
      "{.code {shown}} needs {node_term_needs[[term]] %||% 'one value'} for each node, and got
       {.obj_type_friendly {values}}.",
      i = "An expression serves too, as in {.code both(status == \"partner\")}."
    ), call = call)
  }
  values
}

# A vector from outside `dyads`, such as `geo$distance`, is not matched to the nodes. With as many
# values as there are cells, R would use it all the same.
check_no_loose_columns <- function(formula, cells, call) {
  # Among a handful of cells, that is more likely a list of breaks or members.
  if (length(cells$from) <= 12) return(invisible())
  is_loose <- function(value) length(cells$from) %in% rapply(list(value), NROW)
  loose <- names(Filter(is_loose, as.list(environment(formula))))
  if (length(loose) == 0) return(invisible())
  raise_error("formula", c(
    "{.code {loose[1]}} is no column of {.arg dyads}, so its values cannot be matched to the pairs
     of nodes.",
    i = "Name the columns alone, as in {.code null_model(~ log(distance), dyads = geo)}."
  ), call = call)
}

# For each coefficient, by name, a value for each cell.
term_values <- function(null, x, cells, call) {
  formula <- null$formula
  found <- dyad_values(null$dyads, all.vars(formula), x, cells, call)
  refuse_missing_pairs(found$lacking, null$dyads, x, cells, call)
  check_no_loose_columns(formula, cells, call)
  environment(formula) <- term_scope(formula, x, cells, call)
  terms <- stats::terms(formula)
  attr(terms, "intercept") <- 1L
  frame <- with_formula_errors(stats::model.frame(
    terms, list2DF(found$values, length(cells$from)), na.action = NULL, drop.unused.levels = TRUE
  ), "formula", call, null$dyads)
  for (name in names(frame)) check_term(frame[[name]], name, null$formula, x, cells, call)
  labels <- labels(terms)
  is_plain <- function(values) is.numeric(values) && !is.matrix(values)
  if (identical(labels, names(frame)) && all(vapply(frame, is_plain, NA))) {
    return(lapply(frame, as.double))
  }
  values <- expand_terms(terms, frame, call)
  for (name in names(values)) check_term(values[[name]], name, null$formula, x, cells, call)
  values
}

# Factors, splines and interactions become columns of numbers.
expand_terms <- function(terms, frame, call) {
  expand <- function(rows) with_formula_errors(stats::model.matrix(terms, rows), "formula", call)
  frame[] <- Map(as_term, frame, names(frame), list(call))
  check_design_memory(nrow(frame), ncol(expand(frame[1, , drop = FALSE])), call)
  values <- expand(frame)
  rownames(values) <- NULL
  lapply(rlang::set_names(seq_len(ncol(values)), colnames(values))[-1], function(k) values[, k])
}

# A factor with one level is a constant, which the fit then reports as absorbed.
as_term <- function(values, name, call) {
  if (is.character(values)) {
    values <- factor(values)
    numbers <- !is.na(suppressWarnings(as.double(levels(values))))
    if (sum(numbers) > 20) {
      raise_error("bad_covariate", c(
        "{.code {name}} holds numbers as text, so each of its {format_count(nlevels(values))} values
         would get a coefficient.",
        x = if (!all(numbers)) "It also holds {.val {utils::head(levels(values)[!numbers], 3)}}.",
        i = "Convert it with {.fn as.numeric}, or with {.fn factor} if they are categories."
      ), call = call)
    }
  }
  if (is.factor(values) && nlevels(values) == 1) rep(1, length(values)) else values
}

check_term <- function(values, name, formula, x, cells, call) {
  if (NROW(values) != length(cells$from)) {
    raise_error("formula", c(
      "{.code {name}} has {count_of(NROW(values), 'value')}, not one for each pair of nodes.",
      i = "Put values for pairs in {.arg dyads}, and those for nodes in {.fn node_attributes}."
    ), call = call)
  }
  if (is.double(values) && is.finite(sum(unclass(values)))) return(invisible())
  bad <- if (is.numeric(values)) !is.finite(values) else is.na(values)
  bad <- which(if (is.matrix(bad)) rowSums(bad) > 0 else bad)
  if (length(bad) == 0) return(invisible())
  attributes <- x$node_attributes[intersect(names(x$node_attributes), all.vars(formula))]
  blank <- x$nodes[Reduce(`|`, lapply(attributes, is.na), FALSE)]
  raise_error("bad_covariate", c(
    "{.code {name}} is missing or infinite for {count_of(length(bad), 'pair')}:
     {name_cells(x, cells, bad)}.",
    x = if (length(blank) > 0) "{count_of(length(blank), 'node')} with a missing attribute:
                                {list_some(blank)}.",
    i = "Mend the values, drop nodes with {.code x[nodes, ]}, or leave the pairs out with
         {.arg allowed}."
  ), call = call)
}

# "A to B, A to C and 7 more".
name_cells <- function(x, cells, places, most = 4) {
  shown <- utils::head(places, most)
  names <- paste(x$nodes[cells$from[shown]], "to", x$nodes[cells$to[shown]])
  if (!is.null(cells$layer)) names <- paste(names, "in layer", x$layers[cells$layer[shown]])
  more <- length(places) - length(shown)
  paste0(toString(names), if (more > 0) paste(" and", format_count(more), "more"))
}
