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
  new_selection(c(ends[[1]], rep(chosen, each = length(x$layers))),
                c(ends[[2]], rep(seq_along(x$layers), length(chosen))))
}

pair_ends <- function(x, pairs, call) {
  if (is.atomic(pairs) && is.null(dim(pairs))) pairs <- matrix(pairs, nrow = 1)
  if (!(is.matrix(pairs) || is.data.frame(pairs)) || ncol(pairs) != 2) {
    refuse_argument(pairs, "two layers, or a matrix or data frame of two columns", "pairs", call)
  }
  lapply(as.data.frame(pairs), pair_end, x = x, call = call)
}

pair_end <- function(column, x, call) {
  if (is.logical(column) || (is.numeric(column) && any(column < 1, na.rm = TRUE))) {
    raise_error("index", "{.arg pairs} must hold layer names or positions from 1.", call = call)
  }
  layer_index(x, column, "pairs", call)
}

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
  list(count = length(grid$first), get = function(k) {
    firsts <- which(band_of == grid$first[k])
    seconds <- which(band_of == grid$second[k])
    heights <- pmin(max(firsts), seconds) - firsts[1] + 1L
    first <- sequence(heights, from = firsts[1])
    second <- rep.int(seconds, heights)
    list(first = first, second = second, place = triangle_place(first, second))
  })
}
