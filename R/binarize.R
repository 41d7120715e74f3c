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
