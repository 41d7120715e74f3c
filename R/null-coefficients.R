# The coefficients of a fit's covariates, and why some have none.

# In the order of the core's states, after that of an estimate.
term_notes <- c("absorbed by the node effects", "collinear with earlier terms", "separates",
                "nearly separates")

# A row for each term and a column for each layer; NA where all is well.
note_terms <- function(model) {
  state <- model$parameters$state
  notes <- array(c(NA, term_notes)[state + 1L], dim(state))
  fixed <- model$parameters$counts[1, ] == 0 & lengths(model$parameters$separated) == 0
  notes[, fixed] <- "the margins fix every cell"
  notes[, !model$converged] <- "fit failed"
  notes
}

# "border separates in 2 layers (a, b)", for each term and reason.
describe_dropped_terms <- function(x, model, design) {
  if (length(design$terms) == 0) return(character())
  notes <- note_terms(model)
  cases <- expand.grid(note = seq_along(term_notes), term = seq_along(design$terms))
  unlist(Map(function(note, term) {
    layers <- x$layers[which(notes[term, ] == term_notes[note])]
    if (length(layers) == 0) return(NULL)
    sprintf("%s %s%s in %s (%s)", design$terms[term], if (note < 3) "is " else "", term_notes[note],
            count_of(length(layers), "layer"), list_some(layers, 4))
  }, cases$note, cases$term))
}

report_dropped_terms <- function(x, model, design) {
  dropped <- describe_dropped_terms(x, model, design)
  if (length(dropped) == 0) return(invisible())
  shown <- seq_len(min(length(dropped), 8))
  raise_message("dropped_terms", c(
    "In the {model$type} fit, not every term has a sound coefficient:",
    rlang::set_names(sprintf("{dropped[%d]}.", shown), "*"),
    i = "The means still hold, and cells that a term separates keep their observed value.
         {.code tidy(fit, \"covariates\")} has all the reasons."
  ))
}

covariate_table <- function(fit, level, call = caller_env()) {
  check_number(level, 0, 1, call = call)
  terms <- fit$null$design$terms
  if (length(terms) == 0) {
    raise_error("no_covariates", c(
      "This fit has no covariates.", i = "Give {.fn fit_null} a {.fn null_model} with terms."
    ), call = call)
  }
  note <- as.vector(note_terms(fit))
  lost <- !note %in% c(NA, "nearly separates")
  estimate <- replace(as.vector(fit$parameters$beta), lost, NA)
  error <- as.vector(fit$parameters$std_error)
  note[is.na(note) & !is.finite(error)] <- "too few cells for a standard error"
  error[!is.na(note)] <- NA
  reach <- stats::qnorm((1 + level) / 2) * error
  data.frame(
    layer = rep(fit$multiplex$layers, each = length(terms)), term = terms, estimate = estimate,
    std.error = error, statistic = estimate / error,
    p.value = 2 * stats::pnorm(-abs(estimate / error)), conf.low = estimate - reach,
    conf.high = estimate + reach, note = note
  )
}

# NULL is the covariates if there are any.
choose_component <- function(fit, component, other, arg = caller_arg(component),
                             call = caller_env()) {
  default <- if (length(fit$null$design$terms) > 0) "covariates" else other
  check_choice(component %||% default, c(other, "covariates"), arg = arg, call = call)
}
