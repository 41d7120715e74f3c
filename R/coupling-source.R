# Many functions take a multiplex, a fit, a coupling or a test, and compute only what is missing.

# Returns the `multiplex` and the `fits` at hand by type. If there are any, also their `types`,
# `null` and `design`, and the `coupling`. `choose_null()` comes next.
unpack_source <- function(x, arg = caller_arg(x), call = caller_env()) {
  force(arg)
  if (is_panel(x)) refuse_panel(arg, call)
  if (inherits(x, "coupling_test")) x <- coupling_of_test(x, arg, call)
  if (inherits(x, "layer_coupling")) {
    x <- check_coupling(x, arg, call)
    return(c(fitted_source(x, x$fits), list(coupling = x)))
  }
  if (inherits(x, "null_fit")) {
    x <- check_fit(x, arg, call)
    return(fitted_source(x, rlang::set_names(list(x[model_fields]), x$type)))
  }
  if (!inherits(x, "multiplex")) {
    refuse_argument(x, "a multiplex (see `multiplex()`), a fit or a layer coupling", arg, call)
  }
  list(multiplex = check_multiplex(x, arg, call), fits = list())
}

fitted_source <- function(x, fits) {
  list(multiplex = x$multiplex, fits = fits, types = names(fits), null = x$null,
       design = x$null$design)
}

# NULL means the types already fitted, or else all that suit the multiplex.
choose_types <- function(given, type, several = TRUE, call = caller_env()) {
  if (!is.null(type)) {
    return(intersect(model_types, check_choice(type, model_types, several, "type", call)))
  }
  types <- given$types %||% names(given$fits) %||% model_types[c(TRUE, given$multiplex$weighted)]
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

# As `choose_measures()`, but NULL means those that a coupling holds.
measures_at_hand <- function(given, measure, call = caller_env()) {
  held <- if (!is.null(given$coupling)) measures_of(given$coupling)
  choose_measures(given$multiplex, measure %||% held, call)
}

# What `measure_coupling()` needs. NULL asks for whatever a coupling holds, or else for the
# defaults. A coupling of chosen pairs keeps to them.
new_request <- function(given, type, measure, calibrate, call, several = TRUE) {
  list(types = choose_types(given, type, several, call),
       measures = measures_at_hand(given, measure, call), calibrate = calibrate,
       pairs = given$coupling$pairs)
}

# A coupling with at least these types and measures: that of `x` if it has them.
as_coupling <- function(x, type = NULL, measure = NULL, calibrate = FALSE, threads = NULL,
                        call = caller_env(), null = NULL) {
  given <- choose_null(unpack_source(x, "x", call), null, call)
  request <- new_request(given, type, measure, calibrate, call)
  needed <- if (calibrate) "bias" else "expected"
  if (holds_sums(given$coupling, request$types, request$measures, needed)) return(given$coupling)
  engine <- new_engine(threads, call)
  finish_coupling(measure_coupling(given, request, engine, call, monoplex = TRUE), engine)
}

check_tested <- function(coupling, types, measures, call, remedy = NULL) {
  if (holds_sums(coupling, types, measures, "p_adjusted")) return(invisible(coupling))
  raise_error("not_tested", c("{.arg x} holds no {types} p-values for {measures}.",
                              i = "Pass the result of {.fn coupling_test}.", i = remedy),
              call = call)
}

# A coupling with p-values for these types and measures: that of `x` if it has them.
as_tested <- function(x, types, measures, settings, defaults = list(), call = caller_env()) {
  held <- unpack_source(x, "x", call)$coupling
  if (holds_sums(held, types, measures, "p_adjusted")) {
    if (length(settings) == 0) return(held)
    raise_error("argument", c(
      "{.arg x} is already tested, so {.arg {rlang::names2(settings)}} cannot apply.",
      i = "Give the settings of a test to {.fn coupling_test}."
    ), call = call)
  }
  for (more in list(defaults, settings_of_test(held, measures))) {
    settings <- c(settings, more[setdiff(names(more), names(settings))])
  }
  rlang::inject(coupling_test(x, type = types, measure = measures, compact = TRUE, !!!settings))
}

check_all_pairs <- function(coupling, what, call = caller_env()) {
  layers <- length(coupling$multiplex$layers)
  held <- count_pairs(coupling$pairs, layers) - length(diagonal_places(coupling))
  if (is.null(coupling) || held == choose(layers, 2)) return(invisible(coupling))
  raise_error("partial_coupling", c(
    "{what} needs every pair of layers, and {.arg x} holds {format_count(held)} of
     {format_count(choose(layers, 2))}.",
    i = "Pass the multiplex, or a coupling made without {.arg pairs}, {.arg layers} or {.arg top}."
  ), call = call)
}
