# the tests inside parallel::mclapply(), after threads were used, on both back ends
in_root dependencies.R test
in_root install.R
for backend in tbb tinythread; do
  echo "Back end: $backend"
  MULTIRECIP_TEST_IN_FORK=true RCPP_PARALLEL_BACKEND=$backend in_root test.R "$@"
done
