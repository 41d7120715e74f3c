# From the names, positions or flags that a user gives to positions.

layer_index <- function(x, layers, arg = caller_arg(layers), call = caller_env()) {
  name_index(x$layers, layers, "layer", arg, call)
}

name_index <- function(names, chosen, noun, arg, call = caller_env()) {
  if (is.factor(chosen)) chosen <- as.character(chosen)
  index <- if (is.character(chosen)) {
    index_by_name(names, chosen, noun, call)
  } else if (is.logical(chosen) && length(chosen) %in% c(1, length(names)) && !anyNA(chosen)) {
    which(rep_len(chosen, length(names)))
  } else if (are_positions(chosen, length(names))) {
    seq_along(names)[chosen]
  } else {
    raise_error("index", "{.arg {arg}} must be {noun} names, positions from 1 to {length(names)},
                          or TRUE or FALSE for each {noun}.", call = call)
  }
  if (length(index) == 0) raise_error("index", "{.arg {arg}} chooses no {noun}.", call = call)
  index
}

are_positions <- function(x, n) {
  is.numeric(x) && !anyNA(x) && all(x == round(x), abs(x) <= n) && (all(x > 0) || all(x < 0))
}

index_by_name <- function(names, chosen, noun, call) {
  index <- match(chosen, names)
  if (anyNA(index)) {
    raise_error("index", c(
      "There is no {noun} called {.val {utils::head(chosen[is.na(index)], 5)}}.",
      i = "The {noun}s {if (length(names) > 8) 'start with' else 'are'}
           {.val {utils::head(names, 8)}}."
    ), call = call)
  }
  index
}

check_once <- function(index, names, noun, call = caller_env()) {
  if (anyDuplicated(index)) {
    raise_error("index", "The {noun} {.val {names[index[anyDuplicated(index)]]}} is chosen twice.",
                call = call)
  }
  index
}
