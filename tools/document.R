# Rewrites NAMESPACE, man/ and RcppExports of the package in a folder, without compiling it.
#   Rscript tools/document.R FOLDER

setwd(commandArgs(trailingOnly = TRUE)[1])
invisible(Rcpp::compileAttributes())

source_package <- function(path) {
  code <- new.env(parent = globalenv())
  files <- sort(list.files(file.path(path, "R"), "[.]R$", full.names = TRUE), method = "radix")
  for (file in files) sys.source(file, code, keep.source = FALSE)
  code
}

warned <- FALSE
withCallingHandlers(roxygen2::roxygenise(load_code = source_package),
                    warning = function(condition) warned <<- TRUE)
quit(status = as.integer(warned))
