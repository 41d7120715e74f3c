# The default test against the plain R reference, and against the plain analysis. About four
# minutes, most of them the reference's.
library(multirecip)
source("bench/common.R")
source("bench/reference.R")
print_machine()
options(multirecip.vector_bits = 256, cli.progress_show_after = Inf)
parts <- commandArgs(trailingOnly = TRUE)
wanted <- function(part) length(parts) == 0 || part %in% parts

against_reference <- function(name, x, target) {
  ours <- best_time(function() coupling_test(x, threads = 2), 5)
  reference <- read_reference()
  w <- as.array(x)
  peer <- system.time({
    table <- rbind(reference$ref_residual_test(w, TRUE), reference$ref_residual_test(w, FALSE))
  })[["elapsed"]]
  both <- merge(as.data.frame(coupling_test(x)), table, c("layer1", "layer2", "type", "measure"))
  cat(sprintf("\n%s: %.3f s; the reference %.1f s\n", name, ours, peer))
  report_target("  times as fast", peer / ours, at_least = target)
  report_target("  largest gap in a correlation", max(abs(both$correlation.x - both$correlation.y)),
                at_most = 0.02)
  clear <- abs(both$statistic.y) > 2
  report_target("  least ratio of statistics beyond 2",
                min((both$statistic.x / both$statistic.y)[clear]), at_least = 0.8)
}

if (wanted("reference")) {
  world <- suppressMessages(read_multiplex(shared_file("data", "wtm-2003.csv.gz"), unit = 1e4))
  against_reference("World trade in 2003", world, 30)
  against_reference("Simulated, at the paper's size", simulate_trade(207, 96, seed = 1), 100)
}

against_plain <- function(name, x) {
  run <- function(job) {
    measure_in_child(bquote({
      options(multirecip.vector_bits = 256)
      min(replicate(.(if (length(x$from) < 1e6) 3 else 1), system.time(.(job))[["elapsed"]]))
    }), data = list(x = x))
  }
  plain <- run(quote(layer_coupling(x, threads = 2)))
  test <- run(quote(coupling_test(x, threads = 2)))
  cat(sprintf("\n%s: %.2f s and %.0f MB; the plain analysis %.2f s and %.0f MB\n", name, test$value,
              test$peak_mb, plain$value, plain$peak_mb))
  report_target("  in plain analyses", test$value / plain$value, at_most = 10)
}

if (wanted("nodes")) {
  flies <- shared_file("data", "comune", "drosophila", "drosophila_genetic_multiplex.edges")
  against_plain("Drosophila", suppressMessages(read_multiplex(flies, directed = TRUE)))
  against_plain("Simulated, 100,000 nodes", simulate_trade(1e5, 10, seed = 1, links = 5e6))
}

# Where the default changes from one route to the other, their times should meet.
if (wanted("routes")) {
  cat("\nSimulated, 10 layers of 8 links a node. Seconds for the test alone, by route:\n")
  for (nodes in c(500, 1000, 1001, 2000, 3000, 3001)) {
    pairs <- layer_coupling(simulate_trade(nodes, 10, seed = 1, links = 80 * nodes))
    seconds <- vapply(c("auto", "direct", "interpolated"), function(route) {
      withr::local_options(multirecip.route = route)
      best_time(function() coupling_test(pairs, threads = 2), 2)
    }, 0)
    cat(sprintf("  %4d nodes: %s\n", nodes, toString(sprintf("%s %.2f", names(seconds), seconds))))
  }
}
