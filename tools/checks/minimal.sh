# R CMD check --as-cran, with no suggested package but testthat and the vignette builders
in_root dependencies.R run testthat knitr rmarkdown
export _R_CHECK_DEPENDS_ONLY_=true
# A site's Renviron may put its libraries back on the path.
export R_ENVIRON=/dev/null
check_as_cran
