# What one call of a reader carries along: its settings, a scratch folder that goes when the call
# ends, and the remarks that end up in `summary()`.
start_reading <- function(encoding = NULL, decimal = NULL, call = caller_env()) {
  if (!is.null(encoding)) check_encoding(encoding, call)
  if (!is.null(decimal)) check_choice(decimal, c(".", ","), call = call)
  scratch <- tempfile("multirecip", tempdir(check = TRUE))
  withr::defer(unlink(scratch, recursive = TRUE), call)
  rlang::env(emptyenv(), encoding = encoding, decimal = decimal, call = call, scratch = scratch,
             remarks = character(), left_out = list())
}

check_encoding <- function(encoding, call) {
  check_string(encoding, call = call)
  if (is.null(tryCatch(iconv("", encoding, "UTF-8"), error = function(error) NULL))) {
    refuse_argument(encoding, "an encoding that iconvlist() names", "encoding", call)
  }
}

scratch_file <- function(reading) {
  dir.create(reading$scratch, showWarnings = FALSE)
  tempfile("part", reading$scratch)
}

succeeds <- function(code) {
  isTRUE(null_on_trouble({
    force(code)
    TRUE
  }))
}

refuse_scratch <- function(name, reading) {
  raise_error("temporary_disk", c(
    "Cannot work on {.file {name}}: the temporary folder {.file {dirname(reading$scratch)}} is full,
     or cannot be written to.",
    i = "Free some room there, or start R with {.envvar TMPDIR} set to a folder that has it."
  ), call = reading$call)
}

# Gives the new size. A full disk may show only in that.
append_scratch <- function(bytes, path, name, reading) {
  size <- sum(file.size(path), length(bytes), na.rm = TRUE)
  written <- succeeds(with_connection(file(path, raw = TRUE), "ab", writeBin, object = bytes))
  if (!written || !identical(file.size(path), size)) refuse_scratch(name, reading)
  size
}

copy_to_scratch <- function(path, name, reading, ending = "") {
  copy <- paste0(scratch_file(reading), ending)
  copied <- succeeds(file.copy(path, copy, copy.mode = FALSE))
  if (!copied || !identical(file.size(copy), file.size(path))) refuse_scratch(name, reading)
  copy
}

# With a `kind`, the remark is also a message: for what the user may want to overrule.
remark <- function(reading, sentence, kind = NULL) {
  if (sentence %in% reading$remarks) return(invisible())
  reading$remarks <- c(reading$remarks, sentence)
  if (!is.null(kind)) raise_message(kind, "{sentence}")
}

# Different ids must not merge under one name, so names that clash get their ids.
distinct_names <- function(names, ids, reading) {
  names <- ifelse(is.na(names) | names == "", ids, names)
  clash <- names %in% names[duplicated(names)]
  if (!any(clash)) return(names)
  names[clash] <- paste0(names[clash], "_", ids[clash])
  remark(reading, sprintf("Kept apart different codes that share a name: %s.",
                          list_some(names[clash])), "shared_name")
  make.unique(names, "_")
}
