# The coupling object: making it, checking it and asking what it holds.

check_coupling <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!inherits(x, "layer_coupling")) refuse_argument(x, "a layer coupling", arg, call)
  force(arg)
  x <- check_version(x, call)
  if (!all(c("multiplex", "fits", "pairs", "sums") %in% names(x))) refuse_damaged(arg, call)
  x$multiplex <- check_multiplex(x$multiplex, arg, call)
  check_settled(x, x$fits, arg, call)
  invisible(x)
}

types_of <- function(coupling) names(coupling$sums)
measures_of <- function(coupling) names(coupling$sums[[1]])

# FALSE for no coupling.
holds_sums <- function(coupling, types, measures, sum = "expected") {
  all(types %in% types_of(coupling), measures %in% measures_of(coupling)) &&
    all(vapply(coupling$sums[types], function(sums) sum %in% names(sums[[1]]), NA))
}

new_layer_coupling <- function(x, models, pairs, sums, null = NULL) {
  coupling <- list(format_version = current_format_version, multiplex = x, fits = models,
                   pairs = pairs, sums = sums)
  coupling$null <- null
  structure(coupling, class = "layer_coupling")
}
