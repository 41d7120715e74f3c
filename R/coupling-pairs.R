# Which pairs of layers a coupling holds, and how they are cut into blocks of work.
#
# A selection is NULL for all pairs, in the column-major order of the upper triangle, or a list of
# `first` and `second` (positions, first <= second) in that same order.

triangle_place <- function(first, second) second * (second - 1) / 2 + first

count_pairs <- function(selection, n_layers) {
  if (is.null(selection)) triangle_place(n_layers, n_layers) else length(selection$first)
}

all_pairs <- function(n_layers) {
  list(first = sequence(seq_len(n_layers)), second = rep.int(seq_len(n_layers), seq_len(n_layers)))
}

layers_in <- function(pairs) which(tabulate(c(pairs$first, pairs$second)) > 0)

new_selection <- function(one, other) {
  first <- pmin(one, other)
  second <- pmax(one, other)
  place <- triangle_place(first, second)
  kept <- which(!duplicated(place))
  kept <- kept[order(place[kept])]
  list(first = first[kept], second = second[kept])
}

select_pairs <- function(x, pairs, layers, call = caller_env()) {
  if (is.null(pairs) && is.null(layers)) return(NULL)
  ends <- if (!is.null(pairs)) pair_ends(x, pairs, call)
  chosen <- if (!is.null(layers)) layer_index(x, layers, "layers", call)
  warn_if_two_readings(x, layers, "layers")
  new_selection(c(ends[[1]], rep(chosen, each = length(x$layers))),
                c(ends[[2]], rep(seq_along(x$layers), length(chosen))))
}

pair_ends <- function(x, pairs, call, arg = "pairs") {
  if (is.atomic(pairs) && is.null(dim(pairs))) pairs <- matrix(pairs, nrow = 1)
  if (!(is.matrix(pairs) || is.data.frame(pairs)) || ncol(pairs) != 2) {
    refuse_argument(pairs, "two layers, or a matrix or data frame of two columns", arg, call)
  }
  columns <- as.data.frame(pairs)
  ends <- lapply(columns, pair_end, x = x, arg = arg, call = call)
  warn_if_two_readings(x, unlist(Filter(is.numeric, columns)), arg)
  ends
}

pair_end <- function(column, x, arg, call) {
  if (is.logical(column) || (is.numeric(column) && any(column < 1, na.rm = TRUE))) {
    raise_error("index", "{.arg {arg}} must hold layer names or positions from 1.", call = call)
  }
  if (is.numeric(column) && any(column > length(x$layers), na.rm = TRUE)) {
    named <- x$layers[layers_numbered(x, column[column > length(x$layers)])]
    if (!all(is.na(named))) {
      raise_error("index", c(
        "Numbers in {.arg {arg}} are positions, and there are only {length(x$layers)} layers.",
        i = "Give names in quotes: {.val {utils::head(named[!is.na(named)], 3)}}."
      ), call = call)
    }
  }
  layer_index(x, column, arg, call)
}

# The positions of the layers whose names read as these numbers.
layers_numbered <- function(x, numbers) {
  match(numbers, strtoi(x$layers, 10), incomparables = NA)
}

warn_if_two_readings <- function(x, chosen, arg) {
  if (!is.numeric(chosen)) return(invisible())
  number <- chosen[which(layers_numbered(x, abs(chosen)) != abs(chosen))[1]]
  if (is.na(number)) return(invisible())
  number <- abs(number)
  raise_warning("layer_numbers", c(
    "Numbers in {.arg {arg}} are positions, so {number} is the layer {.val {x$layers[number]}}, not
     {.val {x$layers[layers_numbered(x, number)]}}.",
    i = "Give names in quotes to be sure."
  ))
}

#' When a number could be a layer's name
#'
#' Layers are chosen by name with strings, and by position with numbers. This warning, of class
#' `multirecip_warning_layer_numbers`, says that a number is also the name of another layer than the
#' one at that position: `9` is the ninth layer, which need not be chapter `"09"`. The position was
#' taken.
#'
#' Write `pairs = cbind("09", "10")` for the names. A table of codes keeps its zeros if it is read
#' with `colClasses = "character"`. If you do mean positions, pass `x$layers[c(9, 10)]`.
#' @name multirecip-layer-numbers
NULL

# Returns `count`, and `get(k)`: the pairs of block k with their `place` in the selection. A block
# spans at most `size` layers on each side, and is listed only when its turn comes.
pair_blocks <- function(selection, n_layers, size) {
  bands <- ceiling(n_layers / size)
  band_of <- as.integer(floor((seq_len(n_layers) - 1) * bands / n_layers)) + 1L
  if (!is.null(selection)) {
    block <- as.integer(triangle_place(band_of[selection$first], band_of[selection$second]))
    places <- unname(split(seq_along(block), block))
    return(list(count = length(places), get = function(k) {
      c(lapply(selection, `[`, places[[k]]), list(place = places[[k]]))
    }))
  }
  grid <- all_pairs(bands)
  # A block is asked for twice in a row: for its job, and for its result.
  last <- list()
  list(count = length(grid$first), get = function(k) {
    if (!identical(last$number, k)) {
      last <<- list(number = k, pairs = pairs_between(which(band_of == grid$first[k]),
                                                      which(band_of == grid$second[k])))
    }
    last$pairs
  })
}

# Of two runs of layers, which may be the same.
pairs_between <- function(firsts, seconds) {
  heights <- pmin(max(firsts), seconds) - firsts[1] + 1L
  first <- sequence(heights, from = firsts[1])
  list(first = first, second = rep.int(seconds, heights),
       place = rep.int(triangle_place(0, seconds), heights) + first)
}
