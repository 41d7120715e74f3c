# What a new user does: installs the package, runs a script and knits a report.
#   Rscript tools/first-use.R EMPTY_LIBRARY TARBALL_OR_GIT_URL

arguments <- commandArgs(trailingOnly = TRUE)
target <- normalizePath(arguments[1])
if (endsWith(arguments[2], ".tar.gz")) {
  install.packages(arguments[2], target, repos = NULL, type = "source", quiet = TRUE)
} else {
  remotes::install_git(arguments[2], git = "external", lib = target, upgrade = "never",
                       force = TRUE, quiet = TRUE)
}

library(multirecip, lib.loc = target)
pairs <- layer_coupling(simulate_trade(seed = 1))
print(pairs)
print(citation("multirecip"), style = "text")

report <- readLines(rmarkdown::render("first-report.Rmd", output_dir = tempdir(), quiet = TRUE))
stopifnot(
  "the report lacks the table" = any(grepl("<td[^>]*>multiplexity</td>", report)),
  "the report lacks the plot" = any(grepl("data:image/png", report, fixed = TRUE))
)
cat("The script ran and the report was knitted.\n")
