# `message` is a cli template, so user text goes in through `{}` and is never pasted into it.

raise_error <- function(kind, message, ..., call = caller_env(), envir = parent.frame()) {
  classes <- c(paste0("multirecip_error_", kind), "multirecip_error")
  cli::cli_abort(message, class = classes, ..., call = call, .envir = envir)
}

# Each kind of warning has a help topic named `multirecip-<kind>`, with hyphens for underscores.
raise_warning <- function(kind, message, ..., envir = parent.frame()) {
  classes <- c(paste0("multirecip_warning_", kind), "multirecip_warning")
  topic <- paste0("See help(\"multirecip-", chartr("_", "-", kind), "\").")
  cli::cli_warn(c(message, i = topic), class = classes, ..., .envir = envir)
}

raise_message <- function(kind, message, ..., envir = parent.frame()) {
  classes <- c(paste0("multirecip_message_", kind), "multirecip_message")
  cli::cli_inform(message, class = classes, ..., .envir = envir)
}

# The value of `code`, or NULL if it warns or fails. A warning does not cut it short, because
# compiled readers need to clean up.
null_on_trouble <- function(code) {
  trouble <- new.env()
  value <- tryCatch(
    withCallingHandlers(code, warning = function(warning) {
      trouble$seen <- TRUE
      invokeRestart("muffleWarning")
    }),
    error = function(error) NULL
  )
  if (is.null(trouble$seen)) value
}
