# Groups of layers, as a table and in print.

# All that a result needs of its multiplex to show itself.
layer_names_of <- function(x) unclass(x)[c("layers", "labels", "simulated")]

group_table <- function(x, group) {
  data.frame(layer = x$layers, label = x$labels %||% x$layers, group = unname(group))
}

# A line for each of the `n` largest groups, with as many of its layers as fit.
cat_groups <- function(x, group, n) {
  members <- split(display_layers(x, 28), group)
  shown <- members[sort(highest_places(lengths(members), n))]
  if (length(shown) == 0) return(invisible())
  room <- max(getOption("width") - 16, 12)
  listed <- vapply(shown, function(names) {
    fitting <- max(sum(cumsum(nchar(names, "width") + 2) <= room - 3), 1)
    toString(c(names[seq_len(fitting)], if (fitting < length(names)) "..."))
  }, "")
  cat_columns(list(group = names(shown), layers = format_count(lengths(shown)), listed), left = 3)
  if (length(members) > n) {
    cat_wrapped(sprintf("... and %s: see as.data.frame().",
                        count_of(length(members) - n, "more group")))
  }
  writeLines("")
}
