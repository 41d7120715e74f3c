# src/core includes no header of R or of its bindings
# With only Eigen on the search path, such a header cannot be found, however indirect the way to it.
in_root dependencies.R run
ln -s "$(Rscript -e 'cat(system.file("include", "Eigen", package = "RcppEigen"))')" "$scratch/Eigen"
own_cpp '*' | grep -E '^src/core/.*\.(cpp|h)$' |
  xargs sh -c "$(R CMD config CXX17) -std=gnu++17 -Isrc -isystem \"\$0\" -x c++ -M \"\$@\"" \
    "$scratch" >"$scratch/included"
if tr ' ' '\n' <"$scratch/included" | sort -u |
  grep -E '^src/[^/]*$|\.\./[^/]*$|/(R|Rinternals|Rmath|Rcpp[A-Za-z]*)\.h$|/R_ext/'; then
  echo "src/core must not include the headers above."
  exit 1
fi
