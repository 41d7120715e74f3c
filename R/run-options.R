#' Options
#'
#' Set these with [options()]. None changes a result beyond rounding.
#'
#' * `multirecip.memory_limit`: one number of bytes, `8e9` by default. A job whose estimated memory
#'   is above it is refused before it starts.
#' * `multirecip.route`: `"auto"`, `"direct"` (visit every cell) or `"interpolated"` (follow the
#'   nodes). See [multirecip-scale].
#' * `multirecip.avx2`: `FALSE` to use the 128-bit kernels on a processor that has AVX2, for
#'   instance to compare the two.
#'
#' The number of threads follows [RcppParallel::setThreadOptions()], and progress bars follow the
#' options of \pkg{cli}.
#' @name multirecip-options
NULL

memory_limit <- function(call = caller_env()) {
  limit <- getOption("multirecip.memory_limit", 8e9)
  if (identical(limit, Inf)) limit else
    check_positive(limit, "options(multirecip.memory_limit)", call)
}

# Refuses a job before it allocates. `what` is a noun phrase, `remedies` are cli templates.
check_memory <- function(bytes, what, remedies = character(), call = caller_env()) {
  limit <- memory_limit(call)
  if (bytes <= limit) return(invisible(bytes))
  raise_error("memory", c(
    "{what} would need about {format_bytes(bytes)}; the limit is {format_bytes(limit)}.",
    rlang::set_names(remedies, rep("i", length(remedies))),
    i = "If the machine has the room, raise {.code options(multirecip.memory_limit = )}, in bytes."
  ), bytes = bytes, call = call)
}
