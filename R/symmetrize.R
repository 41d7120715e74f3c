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
