# From the content of a file or an object (see `read_content()`) to a multiplex. What the user has
# `given` overrules what the content says.
multiplex_from_content <- function(content, given, unit, reading) {
  stated <- content[["directed"]] %||% TRUE
  directed <- given$directed %||% any(stated)
  notes <- list(rows = as.double(length(content$rows$from) + sum(content$interlayer_links)),
                interlayer_links = content$interlayer_links, measure = content$meta$measure)
  if (directed && !all(stated)) content <- mirror_undirected(content, reading)
  meta <- content$meta
  x <- multiplex_from_rows(
    content$rows, directed, unit / (meta$unit %||% 1), given$nodes %||% content$nodes,
    given$layers %||% content$layers, given$labels %||% content$labels, content$place,
    notes, isTRUE(meta$simulated), reading$call
  )
  if (is.null(given$directed) && isTRUE(content$silent_on_direction)) doubt_direction(x, reading)
  x$notes$remarks <- reading$remarks
  update_multiplex(x, list(unit = as.double(unit), weighted = x$weighted || isTRUE(meta$weighted)))
}

# Gives each link of an undirected layer in both directions, as a directed multiplex needs it.
mirror_undirected <- function(content, reading) {
  rows <- lapply(content$rows, function(column) if (is.factor(column)) as_names(column) else column)
  undirected <- content$layers[!content$directed]
  n <- length(rows$from)
  keys <- row_groups(list(rep(rows$layer, 2), c(rows$from, rows$to), c(rows$to, rows$from)))
  forward <- keys[seq_len(n)]
  backward <- keys[n + seq_len(n)]
  in_undirected <- rows$layer %in% undirected
  weight <- as_weights(rows$weight %||% rep(1, n), content$place, reading$call)
  totals <- rowsum(c(weight, double(n)), keys)[, 1]
  clash <- match(TRUE, in_undirected & pmin(totals[forward], totals[backward]) > 0 &
                   totals[forward] != totals[backward])
  if (!is.na(clash)) {
    weights <- totals[c(forward[clash], backward[clash])]
    check_agreement(list(layer = 1, nodes = 1:2, weights = weights),
                    c(rows$from[clash], rows$to[clash]), rows$layer[clash], reading$call)
  }
  added <- which(in_undirected & totals[backward] == 0 & weight > 0)
  all <- c(seq_len(n), added)
  place <- content$place
  content$place <- function(row) place(all[row])
  content$rows <- list(layer = rows$layer[all], from = c(rows$from, rows$to[added]),
                       to = c(rows$to, rows$from[added]), weight = weight[all])
  remark(reading, sprintf("Gave both directions to the links of undirected layers: %s.",
                          list_some(undirected)))
  content
}

doubt_direction <- function(x, reading) {
  sign <- if (length(x$from) < 10) {
    NULL
  } else if (all(x$from < x$to) || all(x$from > x$to)) {
    "lists each pair of nodes in one order only"
  } else if (2 * length(symmetrize(x, "min")$from) == length(x$from)) {
    "gives every link in both directions"
  }
  taken <- "The file does not say whether links are directed; they were taken as directed."
  if (is.null(sign)) return(remark(reading, taken))
  remark(reading, paste0(taken, " But it ", sign, ", so you may want `directed = FALSE`."),
         "direction")
}
