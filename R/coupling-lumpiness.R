# A quick sign that weights are not geometric, which biases the paper's weighted z.
#
# Given that a cell has a link, the geometric model makes the chance of a weight of w or more
# exp(-t (w - 1)), where t = log(1 + 1 / mean). So under the model at most one link in 1,000 is so
# heavy that this chance is below 0.001. In real trade it is about one in ten.

rare_chance <- 0.001

# How many `links` were looked at, and how many of them are that `heavy`. Layers with no fit are
# left out.
count_heavy_links <- function(x, model, design = NULL, most = 50000) {
  rows <- unique(round(seq(1, length(x$from), length.out = min(length(x$from), most))))
  layer <- findInterval(rows - 1, x$offsets)
  fitted <- model$converged[layer] & !layer %in% model$skipped
  rows <- rows[fitted]
  rate <- log1p(1 / means_at(model, design, layer[fitted], x$from[rows], x$to[rows]))
  list(links = length(rows),
       heavy = sum(rate * (x$weight[rows] - 1) > -log(rare_chance), na.rm = TRUE))
}

# Speaks only at 20 times the model's share, since noise in fitted Poisson means can give six times,
# and only where that cannot be luck.
describe_lumpiness <- function(coupling) {
  if (!"weighted" %in% types_of(coupling)) return(NULL)
  count <- count_heavy_links(coupling$multiplex, coupling$fits$weighted, coupling$null$design)
  luck <- stats::pbinom(count$heavy - 1, count$links, rare_chance, lower.tail = FALSE)
  if (count$heavy < 20 * rare_chance * count$links || luck > 1e-6) return(NULL)
  sprintf(paste(
    "Caution: these weights are not geometric (%s of links are heavier than that model allows for",
    "1 in %s), so a negative weighted z or rescaled value is no sign of avoidance."
  ), format_share(count$heavy / count$links), format_count(1 / rare_chance))
}
