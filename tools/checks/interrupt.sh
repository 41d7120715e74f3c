# long jobs stop promptly on an interrupt and leave R usable, on both back ends
in_root dependencies.R run callr
in_root install.R
for backend in tbb tinythread; do
  echo "Back end: $backend"
  RCPP_PARALLEL_BACKEND=$backend in_root interrupt.R
done
