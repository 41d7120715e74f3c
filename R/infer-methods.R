# The table of test methods. An entry has:
#
#   needs       the `null_abilities` that the null model must have
#   can         which of the `test_abilities` it has
#   memory      a function of the source, the test and the run: the bytes that it works in
#   run         a function of the coupling, a type and the run. It gives the `sums` to keep for each
#               measure, and perhaps `layer_notes`: why a layer could not be tested
#   value       a function of the coupling, a type, a measure and "p_value" or "direction"
#   warn        a function of the tested coupling and a type
#   is_poor     optional: a function of the coupling, a type and a measure that marks doubtful pairs
test_methods <- function() {
  list(residual = residual_method(), analytic = analytic_method(), exact = exact_method(),
       bootstrap = bootstrap_method())
}

# Each with the words that follow "cannot" in a refusal.
test_abilities <- c(
  net = "test net exchange", any_shape = "test layers that the null model did not make",
  sampling = "use samples"
)

test_method <- function(name) test_methods()[[name]]

method_of <- function(coupling, type) test_method(coupling$test$method[[type]])

method_can <- function(name, ability) ability %in% test_method(name)$can

# Scripts may pass on the whole list of choices, as it was before "residual".
check_method <- function(method, call = caller_env()) {
  choices <- c("auto", names(test_methods()))
  if (is.character(method) && setequal(method, setdiff(choices, "residual"))) method <- method[1]
  check_choice(method, choices, call = call)
}

suits_null <- function(name, design, type) null_can(design, type, test_method(name)$needs)

# A method for each type.
choose_methods <- function(method, types, given, asks_for_samples) {
  vapply(types, function(type) {
    if (method != "auto") return(method)
    if (!asks_for_samples) return("residual")
    usual <- c(binary = "analytic", weighted = "exact")[[type]]
    if (length(given$multiplex$nodes) <= 1000 && suits_null(usual, given$design, type)) usual else
      "bootstrap"
  }, "")
}

check_methods_can <- function(test, given, measures, call = caller_env()) {
  offer <- function(names) {
    paste0("Use ", paste0("`method = \"", names, "\"`", collapse = " or "), ".")
  }
  for (type in names(test$method)) {
    name <- test$method[[type]]
    able <- Filter(function(name) suits_null(name, given$design, type), names(test_methods()))
    for (need in test_method(name)$needs) {
      check_null_can(given$design, type, need, offer(able), call)
    }
    if (test$net && !method_can(name, "net")) {
      raise_error("argument", c("The {name} method cannot {test_abilities[['net']]}.",
                                i = offer(Filter(function(name) method_can(name, "net"), able))),
                  call = call)
    }
  }
  if (test$net && !"multireciprocity" %in% measures) {
    choose_measures(given$multiplex, "multireciprocity", call)
    raise_error("argument", c("{.code net = TRUE} is for multireciprocity, which is not tested.",
                              i = "Add it to {.arg measure}."), call = call)
  }
}
