memory_limit <- function(call = caller_env()) {
  limit <- getOption("multirecip.memory_limit", 8e9)
  if (identical(limit, Inf)) limit else
    check_positive(limit, "options(multirecip.memory_limit)", call)
}

# Refuses a job before it allocates. `what` is a noun phrase, `remedies` are cli templates.
check_memory <- function(bytes, what, remedies = character(), call = caller_env()) {
  limit <- memory_limit(call)
  if (bytes <= limit) return(invisible(bytes))
  raise_error("memory", c(
    "{what} would need about {format_bytes(bytes)}; the limit is {format_bytes(limit)}.",
    rlang::set_names(remedies, rep("i", length(remedies))),
    i = "If the machine has the room, raise {.code options(multirecip.memory_limit = )}, in bytes."
  ), bytes = bytes, call = call)
}
