# Many functions take a multiplex, a fit, a coupling or a test, and compute only what is missing.

check_coupling <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!inherits(x, "layer_coupling")) refuse_argument(x, "a layer coupling", arg, call)
  check_version(x, call)
  if (!all(c("multiplex", "fits", "pairs", "sums") %in% names(x))) refuse_damaged(arg, call)
  check_multiplex(x$multiplex, arg, call)
  invisible(x)
}

types_of <- function(coupling) names(coupling$sums)
measures_of <- function(coupling) names(coupling$sums[[1]])

# Returns the `multiplex`, the `fits` at hand by type, and the `coupling` if there is one.
unpack_source <- function(x, arg = caller_arg(x), call = caller_env()) {
  force(arg)
  if (inherits(x, "coupling_test")) x <- coupling_of_test(x, arg, call)
  if (inherits(x, "layer_coupling")) {
    check_coupling(x, arg, call)
    return(list(multiplex = x$multiplex, fits = x$fits, coupling = x))
  }
  if (inherits(x, "null_fit")) {
    check_fit(x, arg, call)
    return(list(multiplex = x$multiplex, fits = rlang::set_names(list(x[model_fields]), x$type)))
  }
  if (!inherits(x, "multiplex")) {
    refuse_argument(x, "a multiplex (see `multiplex()`), a fit or a layer coupling", arg, call)
  }
  list(multiplex = check_multiplex(x, arg, call), fits = list())
}

# NULL means the types already fitted, or else all that suit the multiplex.
choose_types <- function(given, type, several = TRUE, call = caller_env()) {
  if (!is.null(type)) {
    return(intersect(model_types, check_choice(type, model_types, several, "type", call)))
  }
  types <- names(given$fits) %||% model_types[c(TRUE, given$multiplex$weighted)]
  if (several) types else types[1]
}

choose_measures <- function(x, measure, call = caller_env()) {
  if (is.null(measure)) return(coupling_measures[c(TRUE, x$directed)])
  measure <- check_choice(measure, coupling_measures, TRUE, "measure", call)
  if ("multireciprocity" %in% measure && !x$directed) {
    raise_error("undirected", c(
      "An undirected multiplex has no multireciprocity.",
      i = "Its links run both ways, so flowing against a layer is the same as going with it.",
      i = "Use {.fn multiplexity}, or make the multiplex with {.code directed = TRUE}."
    ), call = call)
  }
  intersect(coupling_measures, measure)
}

holds_sums <- function(coupling, types, measures, sum = "expected") {
  all(types %in% types_of(coupling), measures %in% measures_of(coupling)) &&
    all(vapply(coupling$sums[types], function(sums) sum %in% names(sums[[1]]), NA))
}

# A coupling with at least these types and measures: `x` itself if it has them. NULL asks for
# whatever a coupling holds, or else for the defaults. A coupling of chosen pairs keeps to them.
as_coupling <- function(x, type = NULL, measure = NULL, calibrate = FALSE, threads = NULL,
                        call = caller_env()) {
  given <- unpack_source(x, "x", call)
  held <- given$coupling
  if (!is.null(held)) measure <- measure %||% measures_of(held)
  request <- list(types = choose_types(given, type, call = call),
                  measures = choose_measures(given$multiplex, measure, call),
                  calibrate = calibrate, pairs = held$pairs)
  needed <- if (calibrate) "bias" else "expected"
  if (!is.null(held) && holds_sums(held, request$types, request$measures, needed)) return(held)
  engine <- new_engine(threads, call)
  finish_coupling(measure_coupling(given, request, engine, call, monoplex = TRUE), engine)
}
