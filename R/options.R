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
