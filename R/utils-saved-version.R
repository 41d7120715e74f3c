# Raise this when the fields of a saved object change, and migrate older ones in `check_version()`.
current_format_version <- 1L

check_version <- function(x, call = caller_env()) {
  version <- if (is.list(x)) .subset2(x, "format_version")
  if (!is_number(version)) {
    raise_error("damaged_object", c(
      "This {.cls {class(x)[1]}} has no format version, so it was changed by hand or damaged.",
      i = "Make it again from the data."
    ), call = call)
  }
  if (version > current_format_version) {
    raise_error("newer_format", c(
      "This {.cls {class(x)[1]}} is in format {version}, from a newer multirecip.",
      i = "This release reads formats up to {current_format_version}. Update the package."
    ), call = call)
  }
  invisible(x)
}

refuse_damaged <- function(arg, call, parent = NULL) {
  raise_error("damaged_object", c(
    "The parts of {.arg {arg}} do not fit together, so it was changed by hand or damaged.",
    i = "Make it again from the data."
  ), call = call, parent = parent)
}
