# Runs numbered jobs here or on the workers of a future plan, and keeps them in a checkpoint.

uses_futures <- function() {
  if (!isNamespaceLoaded("future")) return(FALSE)
  !inherits(future::plan(), "sequential")
}

# `prepare(k)` makes job k, `work(job, engine)` does it, and `collect(k, result)` takes the results
# in any order. `work` must be a function of the package, so that no environment travels with it.
run_jobs <- function(count, work, engine, label, checkpoint, call, prepare, collect) {
  progress <- new_progress(label, count)
  done <- 0
  finish <- function(k, result) {
    collect(k, result)
    done <<- done + 1
    progress(done)
  }
  pending <- integer()
  for (k in seq_len(count)) {
    saved <- read_block(checkpoint, k)
    if (is.null(saved)) pending <- c(pending, k) else finish(k, saved)
  }
  if (count > 1 && uses_futures()) {
    return(run_on_workers(pending, work, engine, checkpoint, call, prepare, finish))
  }
  engine <- with_tick(engine, function(share) progress(done + share))
  for (k in pending) {
    result <- work(prepare(k), engine)
    write_block(checkpoint, k, result)
    finish(k, result)
  }
}

# In waves, so that only a few jobs and results for each worker are in memory at once.
run_on_workers <- function(pending, work, engine, checkpoint, call, prepare, finish) {
  check_suggested("future.apply", "run on a future plan", call)
  wave_size <- min(4 * future::nbrOfWorkers(), 256)
  for (wave in split(pending, ceiling(seq_along(pending) / wave_size))) {
    results <- future.apply::future_lapply(
      lapply(wave, function(k) list(number = k, job = prepare(k))), work_on_worker,
      work = work, engine = engine, checkpoint = checkpoint,
      future.globals = FALSE, future.packages = "multirecip", future.seed = NULL,
      future.scheduling = Inf
    )
    for (i in seq_along(wave)) {
      if (!has_block(checkpoint, wave[i])) write_block(checkpoint, wave[i], results[[i]])
      finish(wave[i], results[[i]])
    }
  }
}

# A worker uses the cores that its plan gave it. If it sees the checkpoint it saves its own block,
# which then outlives the other workers and the caller.
work_on_worker <- function(item, work, engine, checkpoint) {
  engine$cores <- min(future::availableCores(), RcppParallel::defaultNumThreads())
  engine$threads <- min(engine$cores, if (engine$threads_given) engine$threads)
  result <- work(item$job, engine)
  if (sees_checkpoint(checkpoint)) write_block(checkpoint, item$number, result)
  result
}
