#' @keywords internal
#' @useDynLib multirecip, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang %||% .data caller_arg caller_env current_env
"_PACKAGE"
