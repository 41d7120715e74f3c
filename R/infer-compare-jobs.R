# The questions of comparisons and lagged tests as jobs, which can be saved and shared out.

# As `ask_residuals()`. `both` has the `multiplex` and its `design`, and `run` the `engine`, the
# `checkpoint` and the `call`.
ask_in_blocks <- function(both, type, questions, minus, run) {
  x <- both$multiplex
  fields <- c("first", "second", "given", "turned")
  asked <- lapply(list(questions = questions, minus = minus), function(rows) {
    if (!is.null(rows)) as.list(rows)[intersect(fields, names(rows))]
  })
  size <- default_block_size(length(x$layers), run)
  band <- function(layers) (layers - 1) %/% size
  blocks <- unname(split(seq_along(questions$first),
                         band(questions$first) * length(x$layers) + band(questions$second)))
  # Chosen once for all layers, so that no value depends on the blocks.
  links_only <- follows_links(x, both$design, run$engine)
  checkpoint <- open_checkpoint(
    checkpoint_part(run$checkpoint, type, "questions"), x, run$call,
    c(asked, list(block_size = size, null = both$design, links_only = links_only))
  )
  answers <- vector("list", length(blocks))
  run_jobs(
    length(blocks), run_question_job, run$engine, paste("Testing", type, "layers"), checkpoint,
    run$call,
    prepare = function(k) {
      c(new_question_job(both, lapply(asked, lapply, `[`, blocks[[k]])),
        list(type = type, links_only = links_only))
    },
    collect = function(k, result) answers[[k]] <<- result
  )
  keep_table_rows(data.table::rbindlist(answers), order(unlist(blocks)))
}

# Holds only the layers that its questions name, since it may travel to another machine.
new_question_job <- function(both, asked) {
  ends <- function(rows) setdiff(names(rows), "turned")
  layers <- sort(unique(unlist(lapply(asked, function(rows) rows[ends(rows)]), use.names = FALSE)))
  c(lapply(asked, function(rows) {
    if (length(rows) > 0) replace(rows, ends(rows), lapply(rows[ends(rows)], match, layers))
  }), list(multiplex = keep_layers(both$multiplex, layers),
           design = design_of_layers(both$design, layers)))
}

run_question_job <- function(job, engine) {
  ask_residuals(job$multiplex, job$design, job$type, job$questions, engine, job$minus,
                job$links_only, call = NULL)
}

new_question_run <- function(checkpoint, threads, call) {
  list(checkpoint = if (!is.null(checkpoint)) check_path(checkpoint, call = call),
       engine = new_engine(threads, call), call = call)
}
