# What comparisons, contrasts and lagged tests share: they put questions about chosen pairs to the
# residual test, and make a table of the answers.

# `pairs` has `first` and `second`. Gives them for each measure, with the flag `turned`.
questions_for <- function(pairs, measures, x) {
  rows <- lapply(measures, function(measure) {
    turned <- measure == "multireciprocity"
    kept <- is_question(pairs$first, pairs$second, turned, x)
    c(lapply(pairs, `[`, kept), list(measure = rep(measure, sum(kept)),
                                     turned = rep(turned, sum(kept))))
  })
  data.table::setDF(data.table::rbindlist(rows))
}

# A layer with itself has only a multireciprocity, and only if it is directed.
is_question <- function(first, second, turned, x) {
  first != second | (turned & !mirrored_layers(x)[first])
}

check_some_questions <- function(count, types, call) {
  if (count == 0) {
    raise_error("no_pairs", c("There is no pair of two different layers to ask about.",
                              i = "A layer with itself has only a multireciprocity."), call = call)
  }
  check_memory(8 * 40 * count * length(types), "The table of all pairs",
               "Ask for fewer pairs or layers, or one {.arg type} at a time.", call)
}

# Stacks, for each type, the columns of `labels`, the kind, and what `answer(type)` gives.
answers_by_type <- function(labels, measure, types, answer) {
  data.table::setDF(data.table::rbindlist(lapply(types, function(type) {
    c(labels, list(type = rep(type, length(measure)), measure = measure), answer(type))
  })))
}

# As in `coupling_test()`, the rows of a layer with itself are a family of their `own`.
adjust_within <- function(p, measure, own, adjust) {
  stats::ave(p, measure, own, FUN = function(p) stats::p.adjust(p, adjust))
}

check_level <- function(level, arg = caller_arg(level), call = caller_env()) {
  if (!is_number(level) || level <= 0 || level >= 1) {
    refuse_argument(level, "one number between 0 and 1", arg, call)
  }
  level
}

# The readable name of each layer.
layer_labels <- function(x) x[["labels"]] %||% x$layers

# All that a result needs to name its layers.
layer_names_of <- function(x) {
  list(layers = x$layers, labels = x[["labels"]], simulated = x$simulated)
}

# For each column `layer...` of a table, adds a column `label...`.
with_labels <- function(table, x) {
  columns <- grep("^layer[12]", names(table), value = TRUE)
  table[sub("layer", "label", columns)] <- lapply(table[columns], function(layers) {
    layer_labels(x)[match(layers, x$layers)]
  })
  table
}

# "84 Machinery & 85 Electronics", on two lines if it is wider than `width`.
pair_names <- function(x, layer1, layer2, width, between = " & ") {
  names <- if (is.finite(width)) short_names(x, width) else display_layers(x)
  first <- names[match(layer1, x$layers)]
  second <- ifelse(layer1 == layer2, "itself", names[match(layer2, x$layers)])
  long <- nchar(first, "width") + nchar(second, "width") > width
  paste0(first, ifelse(long, sub(" ", "\n", between), between), second)
}
