# Kills a run on simulated trade midway, and resumes it from its checkpoint. Half a minute.
library(multirecip)
source("bench/common.R")
print_machine()

x <- simulate_trade(230, 800, seed = 1)
folder <- tempfile()
blocks <- function() list.files(folder, "^block", full.names = TRUE)
child <- callr::r_bg(function(x, folder) multirecip::layer_coupling(x, checkpoint = folder),
                     list(x, folder))
while (length(blocks()) < 12 && child$is_alive()) Sys.sleep(0.01)
stopifnot("the run ended before it could be killed" = child$kill())
child$wait()
finished <- file.info(blocks())["mtime"]
resumed <- layer_coupling(x, checkpoint = folder)
cat(sprintf("Killed after %d of %d blocks. Blocks done again: %d. Same as an unbroken run: %s\n",
            nrow(finished), length(blocks()), sum(file.mtime(rownames(finished)) != finished$mtime),
            identical(resumed, layer_coupling(x))))
