# Many layers and many nodes. Rscript bench/scale.R [layers] [test] [cores] [real] [nodes]: about
# ten minutes in all. `test` adds the default test to `layers`.
# Each analysis runs in a process of its own, whose peak memory includes R and the input.
library(multirecip)
source("bench/common.R")
source("bench/reference.R")
print_machine()
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) parts <- c("layers", "test", "cores", "real", "nodes")

analyse <- function(x, threads, then = quote(all(sapply(coupling$fits, `[[`, "converged")))) {
  measure_in_child(data = list(x = x, threads = threads, then = then), quote({
    seconds <- system.time(coupling <- layer_coupling(x, threads = threads))[["elapsed"]]
    list(seconds = seconds, peak_mb = peak_mb(), then = eval(then))
  }))
}

report_threads <- function(x, two, target) {
  one <- analyse(x, 1)$value$seconds
  cat(sprintf("  one thread: %.1f s\n", one))
  report_target("  two threads over one", one / two, at_least = target)
}

if (any(c("layers", "test") %in% parts)) {
  x <- simulate_trade(230, 5000, seed = 1, links = 11e6)
  set.seed(1)
  some <- sort(sample(5000, 30))
  run <- analyse(x, 2, bquote({
    time <- function(code) system.time(code)[["elapsed"]]
    pdf(NULL)
    list(
      seconds = c(print = time(capture.output(print(coupling))), summary = time(summary(coupling)),
                  matrix = time(as.matrix(coupling, value = "rescaled")),
                  `heat map` = time(print(plot(coupling)))),
      sample = lapply(c("binary", "weighted"), function(type) {
        lapply(c("multiplexity", "multireciprocity"), function(measure) {
          sapply(c("observed", "expected", "sd", "rescaled"), function(value) {
            values <- as.matrix(coupling, measure, type, value)[.(some), .(some)]
            values[upper.tri(values, diag = TRUE)]
          })
        })
      })
    )
  }))
  peer <- run_reference(x[, some])
  peer_seconds <- sum(peer$seconds * c(5000 / 30, choose(5001, 2) / choose(31, 2)))
  cat(sprintf("\nSimulated, 230 nodes, 5,000 layers, %.1f million links: %.1f s\n",
              length(x$from) / 1e6, run$value$seconds))
  cat(sprintf("  the reference, from 30 layers and their pairs: %.1f hours\n", peer_seconds / 3600))
  report_target("  times as fast", peer_seconds / run$value$seconds, at_least = 700)
  report_target("  peak MB", run$value$peak_mb, at_most = 3500)
  report_target("  peak MB, with the views below", run$peak_mb, at_most = 3500)
  ours <- do.call(rbind, unlist(run$value$then$sample, recursive = FALSE))
  report_target("  largest gap on those pairs",
                max(abs(ours - as.matrix(peer$table[colnames(ours)]))),
                at_most = 1e-8)
  cat("  seconds:",
      toString(paste(names(run$value$then$seconds), round(run$value$then$seconds, 1))), "\n")
  report_threads(x, run$value$seconds, 1.8)
  for (less in alist(layer_coupling(x, pairs = c(1, 2)), layer_coupling(x, layers = 1:10))) {
    part <- measure_in_child(call("class", less), data = list(x = x))
    cat(sprintf("  %s: %.1f s, peak %.0f MB\n", deparse(less), part$seconds, part$peak_mb))
  }
}

if ("test" %in% parts) {
  test <- measure_in_child(quote(class(coupling_test(x, compact = TRUE, threads = 2))),
                           data = list(x = x))
  cat(sprintf("  the default test, compact: %.1f s\n", test$seconds))
  report_target("  in plain analyses", test$seconds / run$value$seconds, at_most = 4)
  report_target("  peak MB", test$peak_mb, at_most = 6000)
}

# Virtual cores may share one physical core. Two separate processes show what threads could gain.
if ("cores" %in% parts) {
  x <- simulate_trade(230, 1500, seed = 1, links = 1500 * 2200)
  seconds <- function(threads) analyse(x, threads)$value$seconds
  gains <- replicate(3, {
    one <- seconds(1)
    side_by_side <- unlist(parallel::mclapply(c(1, 1), seconds, mc.cores = 2))
    c(threads = one / seconds(2), processes = 2 * one / max(side_by_side))
  })
  cat("\nSimulated, 1,500 layers. Work done in the same time, against one thread, in three runs:\n")
  print(round(gains, 2))
}

if ("real" %in% parts) {
  files <- list(
    list(shared_file("data", "headings-1990.csv.gz")),
    list(shared_file("data", "comune", "drosophila", "drosophila_genetic_multiplex.edges"),
         directed = TRUE)
  )
  for (file in files) {
    run <- measure_in_child(data = list(file = file), quote({
      x <- suppressMessages(do.call(read_multiplex, file))
      class(layer_coupling(x, c("binary", "weighted"), threads = 2))
    }))
    cat(sprintf("\n%s, read and analysed: %.1f s\n", basename(file[[1]]), run$seconds))
    report_target("  peak MB", run$peak_mb, at_most = 500)
  }
}

if ("nodes" %in% parts) {
  small <- analyse(simulate_trade(1e4, 10, seed = 1, links = 5e5), 2)
  x <- simulate_trade(1e5, 10, seed = 1, links = 5e6)
  large <- analyse(x, 2)
  degrees <- tabulate(x$from, 1e5)
  cat(sprintf("\nSimulated, 100,000 nodes, 10 layers, %.1f million links\n", length(x$from) / 1e6))
  cat(sprintf("  links out of a node: median %d, most %d\n", as.integer(median(degrees)),
              max(degrees)))
  cat(sprintf("  %.1f s; a tenth of that size %.1f s; all fits converged: %s\n",
              large$value$seconds,
              small$value$seconds, large$value$then && small$value$then))
  report_target("  times the tenth", large$value$seconds / small$value$seconds, at_most = 20)
  report_target("  peak MB", large$peak_mb, at_most = 2000)
  report_threads(x, large$value$seconds, 1.7)
}
