# A quick sign that weights are not geometric, which biases the paper's weighted z.
#
# Given that a cell has a link, the geometric model makes the chance of a weight of w or more
# exp(-t (w - 1)), where t = log(1 + 1 / mean). So under the model at most one link in 1,000 is so
# heavy that this chance is below 0.001. In real trade it is about one in ten.

rare_chance <- 0.001

# How many `links` were looked at, and how many of them are that `heavy`. Cells that the margins
# force, and layers with no fit, are left out.
count_heavy_links <- function(x, model, most = 50000) {
  rows <- unique(round(seq(1, length(x$from), length.out = min(length(x$from), most))))
  layer <- findInterval(rows - 1, x$offsets)
  fitted <- model$converged[layer] & !layer %in% model$skipped
  rows <- rows[fitted]
  from <- cbind(x$from[rows], layer[fitted])
  to <- cbind(x$to[rows], layer[fitted])
  p <- model$parameters
  free <- p$row_level[from] == p$col_level[to]
  rate <- (p$row[from] + p$col[to]) + (p$row_low[from] + p$col_low[to])
  list(links = sum(free), heavy = sum((rate * (x$weight[rows] - 1))[free] > -log(rare_chance)))
}

# Speaks only at ten times the model's share, and where that cannot be luck.
describe_lumpiness <- function(coupling) {
  if (!"weighted" %in% types_of(coupling)) return(NULL)
  count <- count_heavy_links(coupling$multiplex, coupling$fits$weighted)
  luck <- stats::pbinom(count$heavy - 1, count$links, rare_chance, lower.tail = FALSE)
  if (count$heavy < 10 * rare_chance * count$links || luck > 1e-6) return(NULL)
  sprintf(paste(
    "Caution: the weights are not geometric, as the paper's model assumes: %s of links are further",
    "above their mean than it allows for one in %s. That biases the weighted z and rescaled values,",
    "so a negative one is no sign of avoidance. The default coupling_test() has no such bias."
  ), format_share(count$heavy / count$links), format_count(1 / rare_chance))
}
