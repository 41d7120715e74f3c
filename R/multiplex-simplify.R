#' Drop the weights
#'
#' @param x A [multiplex()].
#' @param threshold A positive number: the least weight that counts as a link, in the multiplex's
#'   units (as [as.data.frame()][as.data.frame.multiplex] shows them).
#' @return A multiplex in which every link has weight 1.
#' @examples
#' x <- multiplex(data.frame(layer = "a", from = 1:3, to = 2:4, weight = c(1, 5, 20)))
#' binarize(x)
#' binarize(x, threshold = 5)
#' @export
binarize <- function(x, threshold = 1) {
  check_multiplex(x)
  check_positive(threshold)
  kept <- which(x$weight >= threshold)
  dropped <- length(x$weight) - length(kept)
  change <- c(
    if (dropped > 0) {
      sprintf("Then dropped %s below %s.", count_of(dropped, "link"), format_count(threshold))
    },
    if (x$weighted) "Then set every weight to 1."
  )
  update_multiplex(x, list(
    offsets = findInterval(x$offsets, kept), from = x$from[kept], to = x$to[kept],
    weight = rep(1, length(kept)), weighted = FALSE, notes = note_change(x, change)
  ))
}

#' Drop the direction of links
#'
#' @param x A [multiplex()]. An undirected one comes back unchanged.
#' @param rule A string: how the two directions between a pair of nodes combine. `"sum"` adds them,
#'   `"max"` takes the larger, and `"min"` the smaller, which keeps only mutual links. The default
#'   is `"sum"` for a multiplex with weights, and `"max"` for one without, which so stays without.
#' @return An undirected multiplex.
#' @examples
#' x <- multiplex(data.frame(layer = "a", from = c(1, 2, 2), to = c(2, 1, 3), weight = c(5, 2, 4)))
#' as.data.frame(symmetrize(x))
#' as.data.frame(symmetrize(x, "min"))
#' @export
symmetrize <- function(x, rule = NULL) {
  check_multiplex(x)
  rule <- rule %||% if (x$weighted) "sum" else "max"
  rule <- check_choice(rule, c("sum", "max", "min"))
  if (!x$directed) return(x)
  links <- guard_core(cpp_build_edge_list(
    link_layers(x), x$from, x$to, x$weight, length(x$nodes), length(x$layers), rule, 1, list()
  ))$links
  update_multiplex(x, links, list(
    directed = FALSE, weighted = x$weighted || any(links$weight > 1),
    notes = note_change(x, sprintf("Then took the %s of the two directions.", rule))
  ))
}
