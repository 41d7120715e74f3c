# The residual test as a method of `coupling_test()`: blocks of pairs, each fitted and summed by the
# core. No fit is kept, since one takes less time than a layer's share of a block.

residual_method <- function() {
  list(needs = character(), can = c("net", "any_shape"), memory = residual_memory,
       run = run_residual_test, value = residual_value, warn = warn_if_residuals_failed)
}

residual_sums <- c("correlation", "statistic", "std_error")

residual_value <- function(coupling, type, measure, value) {
  statistic <- coupling$sums[[type]][[measure]]$statistic
  if (value == "direction") return(sign(statistic))
  switch(coupling$test$alternative, greater = stats::pnorm(-statistic),
         less = stats::pnorm(statistic), two.sided = 2 * stats::pnorm(-abs(statistic)))
}

residual_memory <- function(given, test, run) {
  x <- given$multiplex
  layers <- if (is.null(given$coupling$pairs)) length(x$layers) else
    length(layers_in(given$coupling$pairs))
  residual_bytes(x, given$design, min(layers, 2 * largest_block), run$engine, run$call)
}

# Each block fits and packs its layers anew, so blocks are wider where that takes little memory.
residual_block_size <- function(x, design, run) {
  wide <- 1280
  bytes <- residual_bytes(x, design, 2 * wide, run$engine, run$call)
  has_room <- bytes <= min(1e9, memory_limit(run$call) / 8)
  default_block_size(length(x$layers), run, if (has_room) wide else largest_block)
}

run_residual_test <- function(coupling, type, run) {
  x <- coupling$multiplex
  design <- coupling$null$design
  settings <- list(measures = measures_of(coupling), net = coupling$test$net,
                   intervals = run$intervals, links_only = follows_links(x, design, run$engine))
  size <- residual_block_size(x, design, run)
  checkpoint <- open_checkpoint(
    checkpoint_part(run$checkpoint, type, "residuals"), x, run$call,
    c(settings, list(pairs = coupling$pairs, block_size = size, null = design))
  )
  blocks <- pair_blocks(coupling$pairs, length(x$layers), size)
  collector <- new_pair_collector(coupling$pairs, length(x$layers), run$engine)
  notes <- rep(NA_character_, length(x$layers))
  guard_core(run_jobs(
    blocks$count, run_residual_job, run$engine, paste("Testing", type, "layers"), checkpoint,
    run$call,
    prepare = function(k) {
      job <- new_pair_job(x, NULL, blocks$get(k), settings$measures, types = type, design = design,
                          travels = uses_futures())
      c(job[c("links", "pairs", "design")], list(type = type), settings)
    },
    collect = function(k, result) {
      pairs <- blocks$get(k)
      notes[layers_in(pairs)] <<- residual_notes(result$status)
      collector$add(pairs, list(test = result$sums))
    }
  ), run$call)
  list(sums = collector$result()$sums$test, layer_notes = notes)
}

run_residual_job <- function(job, engine) {
  result <- cpp_residual_pairs(job, job$pairs, job$net, job$intervals, engine)
  # An undirected layer is its own transpose, which is no finding.
  mirrors <- which(job$pairs$first == job$pairs$second & job$pairs$undirected[job$pairs$first])
  result$sums <- result$sums[job$measures]
  if (length(mirrors) > 0) {
    result$sums <- map_leaves(function(values) replace(values, mirrors, NA), result$sums)
  }
  result
}

warn_if_residuals_failed <- function(coupling, type) {
  failed <- coupling$multiplex$layers[coupling$test$layer_notes[[type]] %in% "fit failed"]
  if (length(failed) == 0) return(invisible())
  raise_warning("fit_failed", c(
    "The residual test's {type} fit failed for {length(failed)} layer{?s}: {.val {failed}}.",
    x = "Every correlation and p-value that rests on such a fit is NA."
  ), layers = failed)
}
