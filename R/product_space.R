#' A network of layers
#'
#' Links the layers that are coupled most, with a kind of link for each measure:
#'
#' | `kind` | `measure` | `weight` |
#' | --- | --- | --- |
#' | `"sold together"` | `"multiplexity"` | its rescaled value |
#' | `"exchanged for each other"` | `"multireciprocity"` | its rescaled value |
#' | `"exported by the same nodes"` | `"proximity"` | that of Hidalgo and others (2007) |
#'
#' Proximity is there for comparison. Of the nodes with Balassa's [advantage][export_advantage] in
#' the commoner of two layers, it is the share that have it in the other too.
#'
#' Each kind is filtered on its own, so two layers can have a link of each. Only positive values
#' become links, and pairs with no value, or that a coupling leaves out, never do. A link is kept if
#' it passes any of the filters asked for:
#'
#' * `"tree"`: it is in the maximum spanning tree, or forest;
#' * `"threshold"`: its weight is at least `threshold`. With `"tree"`, this is Hidalgo's recipe;
#' * `"significance"`: its adjusted p-value is at most `alpha`. An untested `x` is tested for more
#'   overlap than chance. In binary trade nearly every pair passes, so with thousands of layers set
#'   `top`: a graph takes about 220 bytes a link to build.
#'
#' @param x A multiplex, a fit, a coupling or a test. For the methods, the result.
#' @param object The result.
#' @param measure Some of `"multiplexity"`, `"multireciprocity"` and `"proximity"`; `"both"` is the
#'   first two. `NULL` is those that a coupling holds, or else those of the two that apply.
#' @param filter Some of `"tree"`, `"threshold"` and `"significance"`. `NULL` is `"threshold"` if
#'   that is given, and otherwise `"tree"`.
#' @param ... Further arguments of [coupling_test()], if `"significance"` needs a test. Empty for
#'   the methods.
#' @param threshold One number from 0 to 1, or one for each measure, named by it.
#' @param alpha One number from 0 to 1.
#' @param top One whole number: of the links that pass, keep only those among either end's `top`
#'   strongest of that kind. The tree is kept whole. `NULL` keeps all.
#' @param groups Colours for the plot: anything that [aggregate_layers()] takes as `by`, such as a
#'   [layer_taxonomy()].
#' @param n One whole number: how many links of each kind to print or to draw at most, the
#'   strongest.
#' @param row.names,optional Not used.
#' @inheritParams multiplexity
#' @return An undirected igraph, also of class `product_space`. Vertices have `name` and `label`,
#'   and edges have `kind`, `measure` and `weight`. The igraph package must be installed.
#'   `as.data.frame()` lists the links, as `layer1`, `layer2` and those three. `plot()` gives a
#'   ggplot with a panel for each kind; `igraph::plot.igraph()` works too.
#' @references Hidalgo, C. A., Klinger, B., Barabasi, A.-L. and Hausmann, R. (2007). The product
#'   space conditions the development of nations. *Science*, 317, 482-487.
#' @examplesIf requireNamespace("igraph", quietly = TRUE)
#' trade <- simulate_trade(nodes = 80, layers = 12, groups = 3, grouped = 2, seed = 1)
#' space <- product_space(trade)
#' space
#' plot(space, groups = attr(trade, "groups"))
#' igraph::degree(space)
#'
#' product_space(trade, measure = "proximity", filter = c("tree", "threshold"), threshold = 0.55)
#' @export
product_space <- function(x, type = NULL, measure = NULL, filter = NULL, ..., threshold = NULL,
                          alpha = 0.05, top = NULL, threads = NULL) {
  check_suggested("igraph", "make a product space")
  given <- unpack_source(x)
  network <- given$multiplex
  type <- choose_types(given, type, several = FALSE)
  measure <- measure %||% if (is.null(given$coupling)) choose_measures(network, NULL) else
    measures_of(given$coupling)
  measures <- choose_similarities(network, measure)
  rules <- space_rules(filter, threshold, alpha, measures)
  rules$top <- if (!is.null(top)) check_count(top)
  coupled <- setdiff(measures, "proximity")
  if ("significance" %in% rules$filter) {
    coupling <- as_tested(x, type, coupled, list(...),
                          list(alternative = "greater", threads = threads))
    check_tests_for_more(coupling$test)
  } else {
    check_no_dots(...)
    coupling <- if (length(coupled) > 0) as_coupling(x, type, coupled, threads = threads)
  }
  call <- current_env()
  links <- lapply(rlang::set_names(measures), function(measure) {
    if (measure != "proximity") return(coupling_links(coupling, type, measure, rules, call))
    filter_links(layer_proximity(network, call), rules, measure)
  })
  new_product_space(network, links, list(type = type, filter = describe_rules(rules)))
}

link_kinds <- c(multiplexity = "sold together", multireciprocity = "exchanged for each other",
                proximity = "exported by the same nodes")

space_rules <- function(filter, threshold, alpha, measures, call = caller_env()) {
  filter <- check_choice(filter %||% if (is.null(threshold)) "tree" else "threshold",
                         c("tree", "threshold", "significance"), TRUE, "filter", call)
  if ("threshold" %in% filter == is.null(threshold)) {
    raise_error("argument", "{.arg threshold} and {.code filter = \"threshold\"} need each other.",
                call = call)
  }
  if ("significance" %in% filter && "proximity" %in% measures) {
    raise_error("argument", c("Proximity has no test of significance.",
                              i = "Filter it by {.val tree} or {.val threshold}."), call = call)
  }
  list(filter = filter, alpha = check_number(alpha, 0, 1, call = call),
       threshold = if (!is.null(threshold)) thresholds_of(threshold, measures, call))
}

thresholds_of <- function(threshold, measures, call) {
  for_all <- length(threshold) == 1 && is.null(names(threshold))
  if (!is.numeric(threshold) || !(for_all || all(measures %in% names(threshold)))) {
    refuse_argument(threshold, "one number, or one named by each measure", "threshold", call)
  }
  vapply(measures, function(measure) {
    check_number(threshold[[if (for_all) 1 else measure]], 0, 1, "threshold", call)
  }, 0)
}

check_tests_for_more <- function(test, call = caller_env()) {
  if (test$alternative != "less") return(invisible())
  raise_error("argument", c("These tests look only for less overlap than chance, which is no link.",
                            i = "Test with {.code alternative = \"greater\"}."), call = call)
}

describe_rules <- function(rules) {
  thresholds <- paste(unique(rules$threshold), collapse = " and ")
  passed <- paste(c(
    tree = "in the spanning tree",
    threshold = paste("of weight at least", thresholds),
    significance = paste("with an adjusted p-value of at most", rules$alpha)
  )[rules$filter], collapse = ", or ")
  if (is.null(rules$top) || identical(rules$filter, "tree")) return(passed)
  sprintf("%s (each layer's strongest %s)", passed, format_count(rules$top))
}

coupling_links <- function(coupling, type, measure, rules, call) {
  significant <- if ("significance" %in% rules$filter) {
    layers_at(coupling, which(pair_values(coupling, type, measure, "p_adjusted") <= rules$alpha))
  }
  weights <- pair_matrix(coupling, pair_values(coupling, type, measure, "rescaled"), call)
  filter_links(weights, rules, measure, significant)
}

# The `first` and `second` layer and the `weight` of each link that some filter keeps.
filter_links <- function(weights, rules, measure, significant = NULL) {
  n <- nrow(weights)
  kept <- if (is.null(rules$threshold)) matrix(FALSE, n, n) else
    weights >= rules$threshold[[measure]]
  if (!is.null(significant)) kept[cbind(significant$first, significant$second)] <- TRUE
  if (!is.null(rules$top)) kept <- keep_strongest(kept, weights, rules$top)
  if ("tree" %in% rules$filter) kept[spanning_forest(weights)] <- TRUE
  partners <- lapply(seq_len(n), function(j) {
    earlier <- seq_len(j - 1)
    unname(which(kept[earlier, j] & weights[earlier, j] > 0))
  })
  links <- list(first = unlist(partners), second = rep.int(seq_len(n), lengths(partners)))
  c(links, list(weight = weights[cbind(links$first, links$second)]))
}

# Reads and writes the upper triangle only.
keep_strongest <- function(kept, weights, top) {
  n <- nrow(kept)
  strongest <- matrix(FALSE, n, n)
  for (j in seq_len(n)) {
    passed <- which(c(kept[seq_len(j - 1), j], FALSE, kept[j, j + seq_len(n - j)]))
    best <- passed[largest_of(weights[passed, j], top)]
    strongest[cbind(pmin(best, j), pmax(best, j))] <- TRUE
  }
  strongest
}

# Prim's algorithm over the positive weights, which needs no list of all pairs. Returns two columns,
# the lower position first.
spanning_forest <- function(weights) {
  n <- nrow(weights)
  best <- double(n)
  partner <- rep(NA_integer_, n)
  for (step in seq_len(n)) {
    joined <- which.max(best)
    best[joined] <- NA
    offered <- weights[, joined]
    better <- which(offered > best)
    best[better] <- offered[better]
    partner[better] <- joined
  }
  linked <- which(!is.na(partner))
  cbind(pmin(linked, partner[linked]), pmax(linked, partner[linked]))
}

new_product_space <- function(x, links, about, call = caller_env()) {
  counts <- vapply(links, function(part) length(part$weight), 0)
  check_memory(220 * sum(counts), paste("A graph of", count_of(sum(counts), "link")),
               "Keep fewer with {.arg top} or a higher {.arg threshold}.", call)
  column <- function(name) unlist(lapply(links, `[[`, name), use.names = FALSE)
  graph <- igraph::make_graph(as.double(rbind(column("first"), column("second"))),
                              n = length(x$layers), directed = FALSE)
  igraph::vertex_attr(graph) <- list(name = x$layers, label = x$labels %||% x$layers)
  igraph::edge_attr(graph) <- list(kind = rep(unname(link_kinds[names(links)]), counts),
                                   measure = rep(names(links), counts), weight = column("weight"))
  igraph::graph_attr(graph) <- c(list(format_version = current_format_version,
                                      simulated = x$simulated), about)
  class(graph) <- c("product_space", class(graph))
  graph
}

space_source <- function(x, call = caller_env()) {
  check_suggested("igraph", "read a product space", call)
  c(check_version(igraph::graph_attr(x), call),
    list(layers = igraph::vertex_attr(x, "name"), labels = igraph::vertex_attr(x, "label")))
}

#' @rdname product_space
#' @export
as.data.frame.product_space <- function(x, row.names = NULL, # nolint: object_name_linter.
                                        optional = FALSE, ...) {
  layers <- space_source(x)$layers
  ends <- igraph::as_edgelist(x, names = FALSE)
  list2DF(c(list(layer1 = layers[ends[, 1]], layer2 = layers[ends[, 2]]), igraph::edge_attr(x)))
}

# For each kind of link, the positions of its `n` strongest.
strongest_links <- function(x, n) {
  weight <- igraph::edge_attr(x, "weight")
  kind <- as.character(igraph::edge_attr(x, "kind"))
  lapply(split(seq_along(kind), factor(kind, unique(kind))), function(edges) {
    edges[largest_of(weight[edges], n)]
  })
}

#' @rdname product_space
#' @export
print.product_space <- function(x, n = 3, ...) {
  about <- space_source(x)
  check_count(n, min = 0)
  kind <- igraph::edge_attr(x, "kind")
  counts <- table(factor(kind, unique(kind)))
  cat_wrapped(c(
    sprintf("A product space (an igraph) of %s%s and %s: those %s.",
            count_of(length(about$layers), "layer"), simulated_mark(about),
            count_of(length(kind), "link"), about$filter),
    sprintf("%s \"%s\", by %s.", format_count(as.vector(counts)), names(counts),
            describe_kinds(names(counts), about$type))
  ))
  shown <- unlist(strongest_links(x, n))
  if (length(shown) == 0) return(invisible(x))
  ends <- igraph::ends(x, shown, names = FALSE)
  names <- display_layers(about, max(8, (getOption("width") - 38) %/% 2))
  cat_columns(left = 2, list(
    `Strongest links` = kind[shown], layers = paste(names[ends[, 1]], "&", names[ends[, 2]]),
    weight = sprintf("%.3f", igraph::edge_attr(x, "weight")[shown])
  ))
  invisible(x)
}

describe_kinds <- function(kinds, type) {
  measures <- names(link_kinds)[match(kinds, link_kinds)]
  ifelse(measures %in% "proximity", "Hidalgo's proximity", paste("rescaled", type, measures))
}
