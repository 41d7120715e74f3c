# The words on plots.

# The title of an axis or a legend. `measure` is left out if the panels name it.
value_title <- function(value, measure = NULL) {
  of <- if (length(measure) == 1) paste(" of", measure) else ""
  switch(
    value,
    sd = paste0("Null sd", of), z = paste0("z", of), z_calibrated = paste0("Calibrated z", of),
    p_adjusted = paste0("p score", of), correlation = paste0("Correlation", of),
    paste(c(capitalise(value), if (length(measure) == 1) measure), collapse = " ")
  )
}

# Adds a factor `panel`, with a level for each kind, whether it has rows or not.
with_panels <- function(table, view, by_measure = TRUE) {
  name <- function(type, measure) capitalise(if (by_measure) paste(type, measure) else type)
  levels <- unique(name(rep(view$types, each = length(view$measures)), view$measures))
  table$panel <- factor(name(table$type, table$measure), levels)
  table
}

# A caption of the given sentences, and of what every plot of this coupling must say.
view_caption <- function(view, ...) {
  x <- view$coupling$multiplex
  held <- view$coupling$overview$pairs[1]
  all <- choose(length(x$layers), 2)
  wrap_caption(c(
    ...,
    if (held < all) sprintf("Only %s of the %s were kept.", format_count(held),
                            count_of(all, "pair")),
    basis_sentences(view$coupling, view$measures),
    source_caption(x)
  ))
}

wrap_caption <- function(sentences) {
  if (length(sentences) > 0) paste(strwrap(paste(sentences, collapse = " "), 90), collapse = "\n")
}

net_caption <- "Exchange is tested net of the layers' overlap and their own reciprocity."

p_score_caption <- "The p score is -log10 of the adjusted p-value, made negative below chance."

describe_cut <- function(view) {
  if (view$statistic == "p_adjusted") {
    c(p_score_caption, sprintf("Dotted lines: p = %s.", view$threshold))
  } else {
    sprintf("Dotted lines: z = %s and %s.", -view$threshold, view$threshold)
  }
}

describe_missing <- function(counts) {
  if (any(counts > 0)) sprintf("Up to %s with no value left out.", count_of(max(counts), "pair"))
}

# In place of a plot that would have nothing on it.
empty_plot <- function(view) {
  reason <- if (view$coupling$overview$pairs[1] == 0) "There is no pair of\ndifferent layers." else
    "No pair has\nthis value."
  ggplot2::ggplot() +
    ggplot2::annotate("text", x = 0, y = 0, label = reason, size = 3.5,
                      colour = plot_colours[["rule"]]) +
    ggplot2::labs(caption = view_caption(view)) + theme_multirecip() +
    ggplot2::theme(axis.text = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank(),
                   axis.title = ggplot2::element_blank(),
                   panel.grid.major = ggplot2::element_blank())
}
