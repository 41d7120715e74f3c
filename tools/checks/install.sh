# installs a tarball and a git URL into empty libraries, and runs a script and a report on each
in_root dependencies.R run knitr rmarkdown remotes
build_tarball
# Outside the checkout, and with no build of the package in sight but the one under test.
cd "$scratch"
cp "$root/tools/first-report.Rmd" .
for route in tarball git; do
  echo "Installing from: $route"
  mkdir "$route"
  R_LIBS=$scratch/$route$r_separator$R_LIBS Rscript "$root/tools/first-use.R" \
    "$scratch/$route" "$([ $route = git ] && echo "file://$root" || echo "$tarball")"
done
