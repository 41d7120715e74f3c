# Long runs that are interrupted or killed, on simulated trade. About a minute; not for Windows.
library(multirecip)
source("bench/common.R")
print_machine()
now <- function() as.double(Sys.time())

# Runs `code` in another R, and returns its process id once it has started.
start <- function(code, data) {
  files <- tempfile(c("task", "pid"))
  saveRDS(list(code = code, data = data), files[1], compress = FALSE)
  script <- "library(multirecip); f <- commandArgs(TRUE); t <- readRDS(f[1])
             cat(Sys.getpid(), '\\n', file = f[2]); invisible(eval(t$code, t$data))"
  system2(file.path(R.home("bin"), "Rscript"), shQuote(c("-e", gsub("\n +", "; ", script), files)),
          wait = FALSE, stderr = FALSE)
  wait_for(function() isTRUE(file.size(files[2]) > 0))
  scan(files[2], quiet = TRUE)
}

wait_for <- function(condition) {
  deadline <- now() + 300
  while (!condition()) {
    if (now() > deadline) stop("The other process did not get there.", call. = FALSE)
    Sys.sleep(0.01)
  }
}

many_layers <- simulate_trade(230, 1200, seed = 1)
long_runs <- list(
  `many layers` = list(quote(layer_coupling(x)), many_layers),
  calibration = list(quote(layer_coupling(x, "weighted", calibrate = TRUE)), many_layers[, 1:500]),
  `many nodes` = list(quote(layer_coupling(x)), simulate_trade(1e5, 6, seed = 1, links = 2e6)),
  `the exact test` = list(quote(coupling_test(x, "weighted")), many_layers[, 1:96])
)
for (name in names(long_runs)) {
  answer <- tempfile()
  pid <- start(data = list(x = long_runs[[name]][[2]]), bquote({
    stopped <- tryCatch(.(long_runs[[name]][[1]]), interrupt = function(signal) Sys.time())
    usable <- inherits(layer_coupling(x[1:50, 1:2]), "layer_coupling")
    saveRDS(list(stopped = stopped, usable = usable), .(paste0(answer, "~")))
    file.rename(.(paste0(answer, "~")), .(answer))
  }))
  Sys.sleep(2.5)
  sent <- now()
  tools::pskill(pid, tools::SIGINT)
  wait_for(function() file.exists(answer))
  result <- readRDS(answer)
  stopifnot(inherits(result$stopped, "POSIXct"), result$usable)
  report_target(paste("Seconds to leave", name), as.double(result$stopped) - sent, at_most = 1)
}

x <- many_layers[, 1:800]
folder <- tempfile()
blocks <- function() list.files(folder, "^block", full.names = TRUE)
pid <- start(quote(layer_coupling(x, checkpoint = folder)), list(x = x, folder = folder))
wait_for(function() length(blocks()) >= 12)
tools::pskill(pid, tools::SIGKILL)
Sys.sleep(0.5)
finished <- file.info(blocks())["mtime"]
resumed <- layer_coupling(x, checkpoint = folder)
cat(sprintf("Killed after %d of %d blocks. Blocks done again: %d. Same as an unbroken run: %s\n",
            nrow(finished), length(blocks()), sum(file.mtime(rownames(finished)) != finished$mtime),
            identical(resumed, layer_coupling(x))))
