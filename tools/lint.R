# Lints all R code, or the files named: Rscript tools/lint.R [FILE...]

files <- commandArgs(trailingOnly = TRUE)
if (length(files) == 0) {
  files <- list.files(c("R", "tests", "bench", "data-raw", "tools", "vignettes", "inst"),
                      "[.](R|Rmd)$", recursive = TRUE, full.names = TRUE)
}
files <- setdiff(files, "R/RcppExports.R")

# lintr looks names up in the package's namespace. Loading it from the R sources, without the
# compiled code, needs no build and cannot be out of date.
outline <- file.path(tempfile(), "multirecip")
dir.create(outline, recursive = TRUE)
stopifnot(file.copy(c("DESCRIPTION", "R"), outline, recursive = TRUE))
writeLines(grep("^useDynLib", readLines("NAMESPACE"), value = TRUE, invert = TRUE),
           file.path(outline, "NAMESPACE"))
pkgload::load_all(outline, export_all = FALSE, helpers = FALSE, attach_testthat = FALSE,
                  quiet = TRUE)

linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))
# Measuring complexity takes half of the time. Four branches cannot pass its limit of 15.
complexity_linter <- linters$cyclocomp_linter
if (!is.null(complexity_linter)) {
  linters$cyclocomp_linter <- lintr::Linter(function(source_expression) {
    branches <- c("if", "for", "while", "repeat", "&&", "||", "break", "next", "return")
    if (sum(source_expression$parsed_content$text %in% branches) <= 4) return(list())
    complexity_linter(source_expression)
  }, name = "cyclocomp_linter")
}

lint_file <- function(file) {
  found <- as.data.frame(lintr::lint(file, linters))
  sprintf("%s:%d:%d: [%s] %s", file, found$line_number, found$column_number, found$linter,
          found$message)
}

in_tests <- startsWith(files, "tests/")
in_bench <- startsWith(files, "bench/")
findings <- unlist(lapply(files[!in_tests & !in_bench], lint_file))
# Only tests and benchmarks see testthat and the helpers.
if (any(in_tests | in_bench)) {
  source("bench/common.R")
  source("bench/reference.R")
  for (file in Sys.glob("tests/testthat/reference/*.R")) source(file)
  library(testthat)
  helpers <- new.env(parent = asNamespace("multirecip"))
  source_test_helpers("tests/testthat", helpers)
  list2env(as.list(helpers), globalenv())
  findings <- c(findings, unlist(lapply(files[in_tests | in_bench], lint_file)))
}
# All files share one namespace, where a second definition silently replaces the first.
defined <- unlist(lapply(list.files("R", full.names = TRUE), function(file) {
  assignments <- Filter(function(code) is.call(code) && identical(code[[1]], quote(`<-`)),
                        parse(file, encoding = "UTF-8"))
  vapply(assignments, function(code) deparse(code[[2]]), "")
}))
findings <- c(findings, sprintf("R/: %s is defined twice", defined[duplicated(defined)]))
writeLines(as.character(findings))
cat(sprintf("%d lints in %d files\n", length(findings), length(files)))
quit(status = as.integer(length(findings) > 0))
