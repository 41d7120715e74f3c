# What a panel costs beside its years one by one, and what one pair's contributions cost among
# thousands of layers or nodes. All data is simulated. About a minute.
library(multirecip)
source("bench/common.R")
print_machine()
options(cli.progress_show_after = Inf)

years <- multiplex_panel(lapply(setNames(1:30, 1990:2019), function(seed) {
  simulate_trade(150, 12, seed = seed)
}))
cpu_time <- function(job) sum(system.time(job())[c("user.self", "sys.self")])

# In turns, so that both meet the same load on the machine.
compare_times <- function(what, job, peer, at_most) {
  seconds <- apply(replicate(3, c(cpu_time(job), cpu_time(peer))), 1, min)
  cat(sprintf("%s: %.3f s against %.3f s of processor time\n", what, seconds[1], seconds[2]))
  report_target("  ratio", seconds[1] / seconds[2], at_most = at_most)
}
for (name in c("layer_coupling", "coupling_test")) {
  analyse <- match.fun(name)
  compare_times(paste0(name, "() of 30 years, and one by one"), function() analyse(years),
                function() lapply(years, analyse), 1.2)
}

# With 600 nodes a year's working tables far outweigh its result, so keeping them would show. The
# results are kept on both sides, and R frees memory late, so the peer is a loop of the same length.
large <- suppressMessages(multiplex_panel(lapply(setNames(1:30, 1990:2019), function(seed) {
  simulate_trade(600, 3, seed = seed, links = 2e4)
})))
peak <- function(job) {
  setup <- quote(c(library(multirecip), options(cli.progress_show_after = Inf)))
  measure_in_child(job, setup, list(large = large))$peak_mb
}
peaks <- c(idle = peak(NULL), one = peak(quote(nrow(coupling_test(large[[1]], "binary")))),
           loop = peak(quote(length(lapply(large, coupling_test, "binary")))),
           panel = peak(quote(nrow(coupling_test(large, "binary")))))
cat(sprintf("Peak MB above an idle session: one year %.0f, 30 in a loop %.0f, the panel %.0f\n",
            peaks[["one"]] - peaks[["idle"]], peaks[["loop"]] - peaks[["idle"]],
            peaks[["panel"]] - peaks[["idle"]]))
report_target("  the panel's peak over the loop's", peaks[["panel"]] / peaks[["loop"]],
              at_most = 1.2)

many <- simulate_trade(150, 5000, seed = 1, links = 3e6)
two <- many[, 1:2]
ten_times <- function(x) function() for (k in 1:10) pair_contributions(x, 1, 2, type = "weighted")
compare_times("Ten contributions among 5,000 layers, and among 2", ten_times(many), ten_times(two),
              1.5)

wide <- simulate_trade(1e5, 2, seed = 1, links = 6e5)
compare_times("Contributions of 100,000 nodes, and the pair's test",
              function() pair_contributions(wide, 1, 2),
              function() coupling_test(wide, "binary", measure = "multiplexity"), 1.5)
