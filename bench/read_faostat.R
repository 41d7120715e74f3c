# Reads one year from a simulated FAOSTAT bulk file of 38 years, under a cap of 2 GB, against a bare
# fread() of the same file with no cap. Then the same from a tenth of the rows.
#   Rscript bench/read_faostat.R [ROWS]
# The default of 47 million rows takes three minutes, 8 GB of disk, and 13 GB for fread().
source("bench/common.R")
source("tests/testthat/helper-faostat.R")
print_machine()

n_rows <- as.double(c(commandArgs(trailingOnly = TRUE), 47e6)[1])
years <- 1986:2023
cap_mb <- 2000

# One block of rows is simulated, and written again for further sets of items.
write_simulated_faostat <- function(path, n_blocks) {
  rows <- withr::with_seed(1, simulate_faostat_rows(n_rows / 10, years, n_items = 45)) # nolint
  item <- match(rows$`Item Code`, 100 + 1:45)
  for (block in seq_len(n_blocks)) {
    codes <- 55 + 45 * block + 1:45
    rows$`Item Code` <- as.character(codes)[item]
    rows$`Item Code (CPC)` <- sprintf("'21%03d", codes)[item]
    rows$Item <- sprintf("Simulated item %d, fresh", codes)[item]
    write_faostat_rows(rows, path, append = block > 1) # nolint: object_usage_linter.
  }
}

# The cap is on the child's address space, where `prlimit` is there to set it, and is also the
# package's own limit.
capped <- quote({
  library(multirecip)
  options(multirecip.memory_limit = 1e6 * cap_mb)
  if (nzchar(Sys.which("prlimit"))) {
    stopifnot(system2("prlimit", sprintf("--pid %d --as=%.0f", Sys.getpid(), 1e6 * cap_mb)) == 0)
  }
})

jobs <- list(
  fread = list(quote(nrow(data.table::fread(path, showProgress = FALSE))),
               quote(data.table::setDTthreads(2))),
  read_faostat = list(
    quote(length(suppressMessages(read_faostat(path, 2020, element = "value"))$from)), capped
  )
)

measure_size <- function(n_blocks) {
  path <- tempfile("simulated-faostat", fileext = ".csv")
  on.exit(unlink(path))
  write_simulated_faostat(path, n_blocks)
  figures <- lapply(jobs, function(job) {
    as.data.frame(measure_in_child(job[[1]], job[[2]], list(path = path, cap_mb = cap_mb))) # nolint
  })
  cbind(job = names(jobs), file_mb = file.size(path) / 1e6, do.call(rbind, figures))
}

tenth <- measure_size(1)
full <- measure_size(10)
figures <- rbind(tenth, full)
names(figures)[names(figures) == "value"] <- "rows_or_links"
cat("Simulated FAOSTAT files; fread() has two threads and read_faostat() one:\n")
print(figures, digits = 3, row.names = FALSE)

report_target("Time over fread's", full$seconds[2] / full$seconds[1], at_most = 2)
report_target("Peak memory, MB", full$peak_mb[2], at_most = cap_mb)
report_target("Time for ten times the rows", full$seconds[2] / tenth$seconds[2], at_most = 10)
