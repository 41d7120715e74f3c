# Names of layers, as they are shown.

display_layers <- function(x, width = Inf) {
  shown <- x$layers
  labelled <- which(x[["labels"]] != shown)
  shown[labelled] <- paste(shown[labelled], x[["labels"]][labelled])
  shown <- gsub("[\r\n\t]+", " ", shown)
  long <- nchar(shown, "width") > width
  if (any(long)) shown[long] <- paste0(trimws(strtrim(shown[long], max(width - 3, 1))), "...")
  shown
}

# Names cut to a width. Those that would then look alike lose their middle instead, or get their
# position.
short_names <- function(x, width) {
  alike <- function(names) names %in% names[duplicated(names)]
  short <- display_layers(x, width)
  full <- display_layers(x)
  long <- alike(short) & short != full
  end <- substring(full[long], nchar(full[long]) - width %/% 3 + 1)
  short[long] <- paste0(strtrim(full[long], pmax(width - 3 - nchar(end, "width"), 1)), "...", end)
  same <- which(alike(short))
  replace(short, same, paste0(short[same], " #", same))
}
