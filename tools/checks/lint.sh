# lintr on all R code, or on the files named
in_root dependencies.R lintr cyclocomp pkgload testthat
in_root lint.R "$@"
