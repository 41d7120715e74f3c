#' Read a multiplex from a file
#'
#' @param path A string: a CSV file, which may be gzipped.
#' @param format A string: `"auto"` or `"table"`.
#' @inheritParams multiplex
#' @param ... Passed to [multiplex()].
#' @return A [multiplex()].
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("layer,from,to,weight", "01,NA,ZA,12", "02,ZA,NA,30"), path)
#' read_multiplex(path)
#' @export
read_multiplex <- function(path, format = "auto", unit = 1, ...) {
  check_string(path)
  check_choice(format, c("auto", "table"))
  if (!file.exists(path)) raise_error("file", "There is no file {.file {path}}.")
  edges <- utils::read.csv(path, colClasses = "character", na.strings = character())
  multiplex(edges, unit = unit, ...)
}
