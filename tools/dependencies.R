# Installs from CRAN what is missing, into the checkout's own library.
#   Rscript tools/dependencies.R run        what the package needs
#   Rscript tools/dependencies.R test       also testthat, and tries the Suggests that tests name
#   Rscript tools/dependencies.R suggests   also tries every other one of the Suggests
#   Rscript tools/dependencies.R newest     also CRAN's newest LinkingTo packages and igraph
#   Rscript tools/dependencies.R PACKAGE... also these packages
# MULTIRECIP_SUGGESTS=false leaves the optional packages alone.

own_library <- Sys.getenv("MULTIRECIP_LIBRARY")
stopifnot("Call this through tools/run, tools/test or tools/check." = dir.exists(own_library))
failures_file <- file.path(own_library, "would-not-install.txt")
logs <- file.path(own_library, "logs")

# Used if they are there, but never fetched: they take long to compile, and may fail on an older R.
never_fetched <- c("multinet", "fixest")
# This one would have an older igraph compiled anew, which takes minutes.
if (nzchar(system.file(package = "igraph")) && utils::packageVersion("igraph") < "2.0") {
  never_fetched <- c(never_fetched, "economiccomplexity")
}

# The least version of each package in these fields of DESCRIPTION, by name.
declared <- function(fields) {
  entries <- trimws(unlist(strsplit(stats::na.omit(read.dcf("DESCRIPTION", fields)[1, ]), ",")))
  versions <- ifelse(grepl(">=", entries), sub(".*>=\\s*([0-9.-]+).*", "\\1", entries), "0.0")
  stats::setNames(versions, sub("\\s*[(].*", "", entries))
}

path_of <- function(name) system.file(package = name)

lacking <- function(wanted) {
  is_there <- function(name, version) {
    nzchar(path_of(name)) && utils::packageVersion(name) >= version
  }
  unique(names(wanted)[!as.logical(Map(is_there, names(wanted), wanted))])
}

named_in_tests <- function(packages) {
  code <- unlist(lapply(list.files("tests", "[.]R$", recursive = TRUE, full.names = TRUE),
                        readLines))
  Filter(function(name) any(grepl(sprintf("\"%s\"|\\b%s::", name, name), code)), packages)
}

repositories <- function() {
  chosen <- getOption("repos")
  chosen <- chosen[chosen != "@CRAN@"]
  if (length(chosen) > 0) chosen else c(CRAN = utils::getCRANmirrors(local.only = TRUE)$URL[1])
}

# Adds to `needs` an entry for a package, with what it needs, after one for each need that is absent
# or `asked` for. What is there already is not looked into.
add_needs <- function(needs, name, asked, available) {
  if (name %in% names(needs)) return(needs)
  own <- as.character(tools::package_dependencies(name, available)[[1]])
  for (need in own[own %in% asked | !nzchar(vapply(own, path_of, ""))]) {
    needs <- add_needs(needs, need, asked, available)
  }
  c(needs, stats::setNames(list(own), name))
}

# One at a time, since install.packages() says either nothing or all that the compiler does.
build_each <- function(needs, available) {
  for (k in seq_along(needs)) {
    name <- names(needs)[k]
    failed <- Filter(function(need) !nzchar(path_of(need)), needs[[k]])
    if (length(failed) > 0) {
      message("Passing over ", name, ", which needs ", toString(failed), ".")
      next
    }
    message(sprintf("Building %s (%d of %d).", name, k, length(needs)))
    utils::install.packages(name, own_library, repos = repositories(), available = available,
                            quiet = TRUE, keep_outputs = logs)
  }
}

# Returns whether the repository answered.
fetch <- function(packages) {
  message("Installing ", toString(packages), ". Compiling takes some minutes, the first time only.")
  options(timeout = max(300, getOption("timeout")), warn = 1)
  # fs, which testthat needs, would otherwise ask for the system's libuv headers.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  available <- utils::available.packages(repos = repositories())
  if (nrow(available) == 0) return(FALSE)
  # An interrupted run leaves locks that would stop every later one.
  unlink(Sys.glob(file.path(own_library, "00LOCK*")), recursive = TRUE)
  dir.create(logs, showWarnings = FALSE)
  needs <- list()
  for (name in packages) needs <- add_needs(needs, name, packages, available)
  build_each(needs, available)
  TRUE
}

install_required <- function(wanted) {
  # The second try is for a download that broke off.
  for (attempt in 1:2) if (length(lacking(wanted)) > 0) fetch(lacking(wanted))
  missing <- lacking(wanted)
  if (length(missing) == 0) return(invisible())
  needs_cmake <- "RcppParallel" %in% missing && !nzchar(Sys.which("cmake"))
  stop("Could not install ", toString(missing), ". ",
       if (needs_cmake) "RcppParallel needs CMake, which is not on the PATH. ",
       "The logs are in ", logs, call. = FALSE)
}

install_optional <- function(wanted) {
  failed <- if (file.exists(failures_file)) readLines(failures_file)
  to_try <- setdiff(lacking(wanted), c(failed, never_fetched))
  if (length(to_try) > 0 && as.logical(Sys.getenv("MULTIRECIP_SUGGESTS", "true"))) {
    answered <- isTRUE(try(fetch(to_try)))
    failed <- c(failed, if (answered) intersect(to_try, lacking(wanted)))
    writeLines(as.character(failed), failures_file)
  }
  if (length(lacking(wanted)) > 0) message("Going on without ", toString(lacking(wanted)), ".")
  if (any(failed %in% lacking(wanted))) message("To try them again, delete ", failures_file)
}

newest <- function(packages) utils::available.packages(repos = repositories())[packages, "Version"]

asked <- commandArgs(trailingOnly = TRUE)
extra <- setdiff(asked, c("run", "test", "suggests", "newest"))
suggests <- declared("Suggests")
testing <- any(c("test", "suggests") %in% asked)
install_required(c(declared(c("Imports", "LinkingTo")), if (testing) suggests["testthat"],
                   if ("newest" %in% asked) newest(c(names(declared("LinkingTo")), "igraph")),
                   stats::setNames(rep("0.0", length(extra)), extra)))
if ("suggests" %in% asked) {
  install_optional(suggests)
} else if (testing) {
  install_optional(suggests[named_in_tests(names(suggests))])
}
