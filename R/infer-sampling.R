# P-values from random multiplexes. A job walks through some samples and counts, for each measure
# and pair, those at least as high as the data (`greater`), at least as low (`less`), and with a
# value at all (`valid`).

samples_per_job <- 50

# The exact test has Besag and Clifford's layout: arms of a reversible chain run out from one hub,
# and the data takes a random place on one of them. Under the null, no place then differs from the
# data's. Each job is one arm.
plan_samples <- function(method, samples) {
  places <- samples + (method == "exact")
  seeds <- unname(split(draw_seeds(places), ceiling(seq_len(places) / samples_per_job)))
  place <- sample.int(places, 1) - 1
  list(seeds = seeds, arm = place %/% samples_per_job + 1, depth = place %% samples_per_job + 1)
}

sampled_p_values <- function(coupling, type, seed, folder, engine, call) {
  test <- coupling$test
  method <- test$method[[type]]
  exact <- method == "exact"
  measures <- measures_of(coupling)
  plan <- with_seed(seed, plan_samples(method, test$samples), call)
  checkpoint <- open_checkpoint(folder, coupling$multiplex, call, memo = plan, settings = list(
    method = method, samples = test$samples, seed = seed, measures = measures,
    pairs = coupling$pairs
  ))
  plan <- checkpoint$memo %||% plan
  job <- new_pair_job(coupling$multiplex, if (!exact) coupling$fits[type], pair_layers(coupling),
                      measures, types = type)
  job$observed <- lapply(coupling$sums[[type]], if (exact) function(sums) sums$overlap else z_of)
  start <- if (exact) guard_core(walk_to_hub(job, plan, engine), call) else list(seeds = plan$seeds)
  counts <- start$counts
  guard_core(run_jobs(
    length(plan$seeds), if (exact) run_shuffle_job else run_bootstrap_job, engine,
    paste("Sampling", type, "layers"), checkpoint, call,
    prepare = function(k) {
      if (exact && k != plan$arm) job$links <- start$hub
      c(job, list(seeds = start$seeds[[k]]))
    },
    collect = function(k, more) counts <<- add_counts(counts, more)
  ), call)
  Map(p_values_from_counts, counts, coupling$sums[[type]], test$alternative)
}

p_values_from_counts <- function(counts, sums, alternative) {
  chance <- function(count) (count + 1) / (counts$valid + 1)
  p <- sided_p_values(chance(counts$greater), chance(counts$less), alternative)
  lapply(list(p_value = p, direction = sign(counts$less - counts$greater)), replace,
         sums$variance == 0, NA)
}

add_counts <- function(counts, more) if (is.null(counts)) more else map_leaves(`+`, counts, more)

# A sample within `slack` of the data ties with it, and counts on both sides.
count_sample <- function(values, observed, slack = 0) {
  Map(function(value, data) {
    valid <- is.finite(value) & is.finite(data)
    list(greater = valid & value >= data - slack, less = valid & value <= data + slack,
         valid = valid)
  }, values, observed)
}

no_counts <- function(job) {
  lapply(job$observed, function(data) {
    none <- integer(length(data))
    list(greater = none, less = none, valid = none)
  })
}

shuffle_links <- function(job, seed, engine) {
  utils::modifyList(job$links, cpp_shuffle(job$links, job$types == "binary", seed, engine))
}

# With the margins kept, every sample has the data's fit, so the overlap itself is the statistic.
walk_chain <- function(job, seeds, engine) {
  tick <- engine$tick %||% identity
  engine <- with_tick(engine, NULL)
  counts <- no_counts(job)
  for (k in seq_along(seeds)) {
    job$links <- shuffle_links(job, seeds[k], engine)
    overlaps <- lapply(cpp_overlaps(job$links, job$pairs, engine)[job$measures], `[[`, job$types)
    counts <- add_counts(counts, count_sample(overlaps, job$observed))
    tick(k / length(seeds))
  }
  list(job = job, counts = counts)
}

# Walks from the data in to the hub. What is left of the data's own arm then runs out from the data.
walk_to_hub <- function(job, plan, engine) {
  own <- plan$seeds[[plan$arm]]
  inward <- walk_chain(job, own[seq_len(plan$depth - 1)], engine)
  plan$seeds[[plan$arm]] <- own[-seq_len(plan$depth)]
  list(hub = shuffle_links(inward$job, own[plan$depth], engine), counts = inward$counts,
       seeds = plan$seeds)
}

run_shuffle_job <- function(job, engine) walk_chain(job, job$seeds, engine)$counts

run_bootstrap_job <- function(job, engine) {
  tick <- engine$tick %||% identity
  engine <- with_tick(engine, NULL)
  type <- job$types
  source <- job$parameters[[type]]
  counts <- no_counts(job)
  for (k in seq_along(job$seeds)) {
    drawn <- cpp_draw(source, type == "binary", job$links$directed, job$seeds[k], engine)[[1]]
    job$links <- utils::modifyList(job$links, drawn)
    model <- solve_layers(list(job$links), type, engine)[[1]]
    job$parameters[[type]] <- model$parameters
    unfitted <- !(model$converged[job$pairs$first] & model$converged[job$pairs$second])
    z <- lapply(run_pair_job(job, engine)[[type]], function(sums) replace(z_of(sums), unfitted, NA))
    counts <- add_counts(counts, count_sample(z, job$observed, slack = 1e-8))
    tick(k / length(job$seeds))
  }
  counts
}

p_value_floor <- function(type, test) {
  if (test$method[[type]] == "analytic") return(0)
  (1 + (test$alternative == "two.sided")) / (test$samples + 1)
}

# Sampling is what limits a pair if it has the least p-value there can be and is still not
# significant, or if no pair could be significant whatever the data.
warn_if_too_few <- function(coupling, type) {
  test <- coupling$test
  least <- p_value_floor(type, test)
  families <- vapply(coupling$sums[[type]], function(sums) {
    tested <- !is.na(sums$p_value)
    best_case <- adjust_p_values(coupling, replace(sums$p_value, tested, least))
    limited <- (sums$p_value <= least * (1 + 1e-9) & sums$p_adjusted > 0.05) | best_case > 0.05
    if (any(limited, na.rm = TRUE)) sum(tested) else 0
  }, 0)
  if (all(families == 0)) return(invisible())
  family <- if (test$adjust == "none") 1 else max(families)
  if (test$adjust == "BY") family <- family * sum(1 / seq_len(family))
  enough <- round(least * (test$samples + 1) * family / 0.05)
  raise_warning("few_samples", c(
    "{format_count(test$samples)} sample{cli::qty(test$samples)}{?s} cannot settle every {type} pair
     at the 5% level with {.code adjust = \"{test$adjust}\"}: no p-value can be below
     {signif(least, 2)}.",
    i = "{.code samples = {format(enough, scientific = FALSE)}} would be enough for any pair."
  ), enough = enough)
}

#' When a test has too few samples
#'
#' With B samples, the exact and bootstrap methods of [coupling_test()] give no p-value below
#' 1 / (B + 1), or twice that for a two-sided test. An adjustment for many pairs multiplies this
#' floor. The warning, of class `multirecip_warning_few_samples`, comes when some pair is more
#' extreme than every sample and still has an adjusted p-value above 0.05, or when no pair
#' could come out significant at all.
#'
#' The p-values are valid, but such pairs are undecided, not shown to be independent. Raise
#' `samples` (the condition's `enough` field is a number that always suffices), test fewer pairs, or
#' use `method = "analytic"`, which has no floor.
#' @name multirecip-few-samples
NULL
