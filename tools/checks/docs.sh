# NAMESPACE, man/ and RcppExports are current (`docs fix` rewrites them), and formulas name their code
in_root dependencies.R run roxygen2
if [ "${1:-}" = fix ]; then
  in_root document.R .
  exit
fi
in_root formulas.R
copy_sources "$scratch/multirecip"
in_root document.R "$scratch/multirecip"
status=0
for generated in NAMESPACE man R/RcppExports.R src/RcppExports.cpp; do
  diff -ru "$generated" "$scratch/multirecip/$generated" || status=1
done
[ "$status" = 0 ] || echo "Generated files are out of date. Run: sh tools/check docs fix"
exit "$status"
