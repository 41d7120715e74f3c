# installs all that the tests and the checks of .ci/run need, and builds the package
in_root dependencies.R suggests lintr cyclocomp pkgload roxygen2
in_root install.R
