# The sums over cells that a coupling rests on, block by block.
#
# A "sums" list is indexed by type, then measure, then sum, and each sum has a value for each pair:
# `overlap`, `expected`, `variance`, and with calibration `bias` and `absorbed` (the variance that
# the fits take up).

coupling_measures <- c("multiplexity", "multireciprocity")

# Applies `f` to the matching vectors of nested lists of one shape, such as sums.
map_leaves <- function(f, x, ...) {
  if (is.list(x)) Map(function(...) map_leaves(f, ...), x, ...) else f(x, ...)
}

leaves_of <- function(x) if (is.list(x)) do.call(c, lapply(unname(x), leaves_of)) else list(x)

# Gathers blocks into vectors for all pairs. The core fills them in place and on all threads: at
# 12.5 million pairs each copy would be 100 MB. So nothing else may see them until the last block.
new_pair_collector <- function(selection, n_layers, engine = new_engine()) {
  count <- count_pairs(selection, n_layers)
  sums <- NULL
  list(
    add = function(pairs, block) {
      if (length(pairs$place) == count) return(sums <<- map_leaves(as.double, block))
      sums <<- sums %||% map_leaves(function(values) cpp_unfilled(count), block)
      parts <- leaves_of(map_leaves(function(whole, part) as.double(part), sums, block))
      cpp_fill_places(leaves_of(sums), pairs$place, parts, engine)
    },
    result = function() list(pairs = selection, sums = sums)
  )
}

# `request` has `pairs` (a selection), `types`, `measures`, `calibrate`, and perhaps `design`,
# `top`, `checkpoint` and `block_size`. Returns the `pairs` kept and their `sums`, and with `top`
# the number of pairs that were `ranked`.
sum_pairs <- function(x, models, request, engine, call = caller_env()) {
  n_layers <- length(x$layers)
  size <- request$block_size %||% default_block_size(n_layers, request)
  checkpoint <- open_checkpoint(request$checkpoint, x, call, settings = c(
    request[c("pairs", "types", "measures", "calibrate")], list(block_size = size),
    if (!is.null(request$design)) list(null = request$design)
  ))
  blocks <- pair_blocks(request$pairs, n_layers, size)
  collector <- if (is.null(request$top)) {
    new_pair_collector(request$pairs, n_layers, engine)
  } else {
    new_top_collector(x, models, request$top)
  }
  guard_core(run_jobs(
    blocks$count, run_pair_job, engine, "Comparing layers", checkpoint, call,
    prepare = function(k) {
      new_pair_job(x, models, blocks$get(k), request$measures, request$calibrate, request$types,
                   request$design, travels = uses_futures())
    },
    collect = function(k, sums) collector$add(blocks$get(k), sums)
  ), call)
  collector$result()
}

largest_block <- 768

# Large blocks waste least. Work that is shared out or saved needs enough of them to go round, and
# their number must not depend on the workers, so that a run can resume on others.
default_block_size <- function(n_layers, request, unshared = largest_block) {
  if (is.null(request$checkpoint) && !uses_futures()) return(unshared)
  min(largest_block, max(16, ceiling(n_layers / 8)))
}
