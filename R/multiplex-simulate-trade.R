#' Simulate a trade multiplex
#'
#' Makes simulated trade with the skew and density of the real thing, and with planted groups of
#' products. It needs no download, so examples and benchmarks use it.
#'
#' Each pair of countries gets a score for each product: the sum of their sizes, the exporter's
#' advantage in that product, a closeness that all products share, a tie that only the products of
#' one group share, and noise. The highest scores become links, with weights that grow with the
#' score from 1 to some millions. So all layers are coupled, as in real trade, and layers of one
#' group more so. Above 1,000 nodes only a pool of likely pairs is scored, so that time follows the
#' links.
#'
#' @param nodes,layers Whole numbers: how many countries and products. The defaults are the size of
#'   the data in Gemmetto and others (2016).
#' @param seed One whole number, or `NULL` to go on with R's random stream.
#' @param ... Must be empty.
#' @param groups One whole number: how many groups of products to plant.
#' @param links One number: about how many links in all. The default falls from 17% of all cells at
#'   96 layers to 4% at 5,000, as finer products are traded by fewer pairs, and allows a node 35
#'   partners a layer at most.
#' @param shared,grouped Numbers from 0: the standard deviation of the closeness that all layers
#'   share, and of the ties within a group. With both at 0, only node sizes couple the layers.
#' @param skew One number from 0: the standard deviation of the nodes' log sizes.
#' @param advantage One number from 0: the standard deviation of an exporter's advantage in a layer.
#' @return A directed, weighted multiplex, marked as simulated. The attribute `groups` is an integer
#'   vector with each layer's planted group, which its label also shows.
#' @examples
#' trade <- simulate_trade(nodes = 50, layers = 8, seed = 1)
#' trade
#' attr(trade, "groups")
#' @export
simulate_trade <- function(nodes = 207, layers = 96, seed = NULL, ...,
                           groups = ceiling(sqrt(layers) * 0.6), links = NULL, shared = 1.4,
                           grouped = 1, skew = 3.3, advantage = 0.9) {
  check_count(nodes, min = 2, max = 1e7)
  check_count(layers, max = 1e6)
  check_no_dots(...)
  check_count(groups, max = layers)
  spread <- list(shared = check_number(shared, 0, 10), grouped = check_number(grouped, 0, 10),
                 skew = check_number(skew, 0, 10), advantage = check_number(advantage, 0, 10))
  cells <- nodes * (nodes - 1)
  links <- links %||%
    max(layers, layers * min(0.17 * cells, 35 * nodes) * min(1, (96 / layers)^0.3))
  check_number(links, layers, layers * cells)
  check_memory(60 * links, "The simulated multiplex", "Ask for fewer {.arg links}.")
  group <- as.integer(ceiling(seq_len(layers) * groups / layers))
  edges <- with_seed(seed, draw_trade(nodes, group, links, spread))
  layer_names <- numbered("P", layers)
  x <- new_multiplex(
    numbered("C", nodes), layer_names, c(0L, cumsum(vapply(edges, function(e) length(e$to), 0L))),
    unlist(lapply(edges, `[[`, "from")), unlist(lapply(edges, `[[`, "to")),
    unlist(lapply(edges, `[[`, "weight")), labels = paste0("(group ", group, ")"), simulated = TRUE
  )
  structure(x, groups = rlang::set_names(group, layer_names))
}

numbered <- function(prefix, count) {
  paste0(prefix, formatC(seq_len(count), width = nchar(as.integer(count)), flag = "0"))
}

draw_trade <- function(nodes, group, links, spread) {
  size <- spread$skew * stats::qnorm(stats::ppoints(nodes))[sample.int(nodes)]
  wanted <- exp(stats::rnorm(length(group), sd = 0.55))
  wanted <- links * wanted / sum(wanted)
  pool <- dyad_pool(size, 2 * max(wanted))
  wanted <- pmin(pmax(round(wanted), 1), length(pool$from))
  dyads <- max(pool$dyad)
  appetite <- 0.75 * size + stats::rnorm(nodes, sd = 0.4)
  base <- pool$gravity * (size[pool$from] + appetite[pool$to]) +
    stats::rnorm(dyads, sd = spread$shared)[pool$dyad]
  unlist(lapply(unique(group), function(g) {
    # Half of a tie's variance runs both ways, which plants multireciprocity too.
    tie <- stats::rnorm(dyads)[pool$dyad] + stats::rnorm(length(base))
    common <- base + spread$grouped * sqrt(0.5) * tie
    lapply(wanted[group == g], function(count) {
      score <- common + stats::rnorm(nodes, sd = spread$advantage)[pool$from] +
        stats::rlogis(length(common), scale = 0.7)
      bar <- -sort(-score, partial = count)[count]
      kept <- which(score >= bar)
      height <- 1.45 * (score[kept] - bar) + stats::rnorm(length(kept), sd = 0.5)
      list(from = pool$from[kept], to = pool$to[kept],
           weight = ceiling(exp(17 * tanh(height / 17))))
    })
  }), recursive = FALSE)
}

# The ordered pairs that may be linked, sorted, with a number for each dyad. A sampled pool already
# favours large nodes, so size then counts less (`gravity`) in the score.
dyad_pool <- function(size, count) {
  n <- as.double(length(size))
  if (n <= 1000 || count > n * n / 8) {
    dyad <- which(upper.tri(diag(n))) - 1
  } else {
    ends <- matrix(sample.int(n, 2 * ceiling(count), TRUE, exp(0.45 * size)) - 1, ncol = 2)
    ends <- ends[ends[, 1] != ends[, 2], , drop = FALSE]
    dyad <- unique(pmax(ends[, 1], ends[, 2]) * n + pmin(ends[, 1], ends[, 2]))
  }
  from <- as.integer(c(dyad %% n, dyad %/% n)) + 1L
  to <- as.integer(c(dyad %/% n, dyad %% n)) + 1L
  sorted <- order(from, to)
  list(from = from[sorted], to = to[sorted], dyad = rep(seq_along(dyad), 2)[sorted],
       gravity = if (length(from) == n * (n - 1)) 1 else 0.25)
}
