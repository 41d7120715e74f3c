# Real data and the plain R reference live outside the package, in the folder that
# MULTIRECIP_SHARED names or in `shared` beside the checkout. Tests that need them skip without.
shared_path <- function(...) {
  root <- Sys.getenv("MULTIRECIP_SHARED", test_path("..", "..", "..", "shared"))
  path <- file.path(root, ...)
  skip_if_not(all(file.exists(path)), "the shared folder is not there")
  path
}

load_reference <- function() {
  skip_if_not_installed("igraph")
  reference <- new.env()
  sys.source(shared_path("reference", "reference.R"), reference)
  reference
}
