# the tests on each back end of RcppParallel, or `backends NAME [PATTERN]` on one
in_root dependencies.R test
in_root install.R
for backend in ${1:-tbb tinythread}; do
  echo "Back end: $backend"
  RCPP_PARALLEL_BACKEND=$backend in_root test.R ${2:+"$2"}
done
