# Words and tables that several results print.

# NULL for the paper's null model, which goes without saying.
null_sentence <- function(null) if (!is.null(null)) paste0("Null model: ", describe_null(null), ".")

# What sets a result that was made of these measures apart from the usual one. NULL if nothing does.
basis_sentences <- function(coupling, measures) {
  is_net <- isTRUE(coupling$test$net) && "multireciprocity" %in% measures
  sentences <- c(if (is_net) net_caption, null_sentence(coupling$null))
  if (length(sentences) > 0) paste(sentences, collapse = " ")
}

# "95% interval".
bounds_title <- function(level) sprintf("%s%% interval", 100 * (level %||% 0.95))

format_bounds <- function(low, high) paste(format_decimals(low), "to", format_decimals(high))

# A table of pairs of layers, between columns of text and of figures. If the names are too long to
# share a line, each gets its own, and only then are they cut.
cat_pairs <- function(before, title, first, second, figures) {
  room <- max(getOption("width") - max(nchar(align_columns(c(before, figures)), "width")) - 2, 12)
  pairs <- paste(first, "&", second)
  if (max(nchar(pairs, "width")) > room) {
    names <- unique(c(first, second))
    short <- function(of) short_names(list(layers = names), room - 2)[match(of, names)]
    pairs <- c(rbind(short(first), paste("&", short(second))))
    spaced <- function(columns) lapply(columns, function(cells) c(rbind(as.character(cells), "")))
    before <- spaced(before)
    figures <- spaced(figures)
  }
  cat_columns(c(before, rlang::set_names(list(pairs), title), figures),
              left = seq_len(length(before) + 1))
}
