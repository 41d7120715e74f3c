# Knits the vignettes whose data cannot ship. From the repository root, with multirecip installed:
#
#   Rscript data-raw/precompute.R DATA_DIR [name ...]
#
# Each data-raw/vignettes/NAME.Rmd becomes vignettes/NAME.Rmd, with no code left to run, and its
# figures go to vignettes/figures/. Chunks run in the repository root, and find DATA_DIR in the
# environment variable MULTIRECIP_DATA. The name "readme" makes the README's picture. With no names,
# all are made. If pngquant is installed, it shrinks the figures to about a third.

sources <- file.path("data-raw", "vignettes")

shrink_pictures <- function(paths) {
  if (length(paths) == 0) return(invisible())
  if (!nzchar(Sys.which("pngquant"))) return(message("Install pngquant for smaller figures."))
  status <- system2("pngquant", c("--force", "--strip", "--nofs", "--ext", ".png", shQuote(paths)))
  if (status != 0) stop("pngquant failed.", call. = FALSE)
}

# Works in a temporary folder, so that a run that fails leaves the vignette as it was.
precompute_vignette <- function(name) {
  stage <- tempfile()
  dir.create(stage)
  file <- paste0(name, ".Rmd")
  prefix <- paste0(name, "-")
  # One vignette's options must not reach the next.
  withr::local_options(width = 80, digits = 7, knitr.kable.NA = NULL)
  knitr::opts_chunk$restore()
  knitr::opts_knit$set(root.dir = getwd(), base.dir = stage)
  knitr::opts_chunk$set(
    fig.path = paste0("figures/", prefix), dev = "png", dpi = 120, fig.width = 7, fig.height = 4.5,
    fig.cap = "", out.width = "100%", collapse = TRUE, comment = "#>", error = FALSE
  )
  knitr::knit(file.path(sources, file), file.path(stage, file), quiet = TRUE,
              envir = new.env(parent = globalenv()))
  figures <- list.files(file.path(stage, "figures"), "[.]png$", full.names = TRUE)
  shrink_pictures(figures)
  folder <- file.path("vignettes", "figures")
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  unlink(Sys.glob(file.path(folder, paste0(prefix, "*.png"))))
  stopifnot(file.copy(figures, folder),
            file.copy(file.path(stage, file), "vignettes", overwrite = TRUE))
}

precompute_readme <- function() {
  picture <- file.path("man", "figures", "README-trade.png")
  script <- new.env(parent = globalenv())
  sys.source(file.path("data-raw", "readme_picture.R"), script)
  script$draw_readme_picture(picture)
  shrink_pictures(picture)
}

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) == 0 || !file.exists(arguments[1]) || !dir.exists(sources)) {
  stop("From the repository root, run: Rscript data-raw/precompute.R DATA_DIR [name ...]",
       call. = FALSE)
}
known <- c(sub("[.]Rmd$", "", list.files(sources, "[.]Rmd$")), "readme")
wanted <- if (length(arguments) > 1) arguments[-1] else known
if (!all(wanted %in% known)) stop("The names to choose from are: ", toString(known), call. = FALSE)
Sys.setenv(MULTIRECIP_DATA = normalizePath(arguments[1]))
for (name in wanted) {
  message("Making ", name)
  if (name == "readme") precompute_readme() else precompute_vignette(name)
}
