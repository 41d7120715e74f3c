# MULTIRECIP_FUZZ_RUNS sets how many damaged copies of each sample are tried.

damage <- function(bytes) {
  at <- sample(length(bytes), sample(3, 1))
  switch(sample(4, 1),
    bytes[seq_len(at[1] - 1)],
    replace(bytes, at, as.raw(sample(0:255, length(at)))),
    replace(bytes, at, sample(charToRaw("\n\r\t ,;\"#*-.09e{%\\"), length(at))),
    bytes[-at]
  )
}

# Damages one file of the folder at a time. A compressed file has a checksum, so it must give the
# true result or none.
expect_survives_damage <- function(path, read, checked = FALSE, runs = 10) {
  truth <- suppressMessages(read(path))
  files <- list.files(dirname(path), full.names = TRUE)
  faults <- character()
  for (run in seq_len(as.integer(Sys.getenv("MULTIRECIP_FUZZ_RUNS", runs)))) {
    file <- sample(c(path, files), 1)
    bytes <- file_bytes(file)
    writeBin(damage(bytes), file)
    fault <- tryCatch({
      x <- check_multiplex(suppressMessages(read(path)))
      if (checked && !identical(link_text(x), link_text(truth))) "another result"
    }, multirecip_error = function(error) NULL, error = conditionMessage,
    warning = conditionMessage)
    faults <- c(faults, sprintf("%s, run %d: %s", basename(file), run, fault))
    writeBin(bytes, file)
  }
  expect_identical(faults, character())
}
