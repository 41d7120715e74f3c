# Names are kept as typed, but these two patterns are more often slips than meant.
doubt_names <- function(links, reading) {
  distinct <- function(column) as_names(unique(column))
  nodes <- unique(c(distinct(links$from), distinct(links$to)))
  for (names in list(nodes, unique(distinct(links$layer)))) {
    folded <- fold_names(names)
    twins <- names[folded %in% folded[duplicated(folded)]]
    if (length(twins) > 0) {
      remark(reading, sprintf("Kept apart names that look alike: %s.",
                              list_some(dQuote(twins[order(fold_names(twins))], FALSE))),
             "similar_names")
    }
    totals <- names[folded %in% c("world", "wld", "w00", "total", "grand total")]
    if (length(totals) > 0 && length(names) > 1) {
      remark(reading, sprintf("Kept %s, which may be a total: leave it out with x[nodes, layers].",
                              list_some(dQuote(totals, FALSE))), "total")
    }
  }
}

# Without letter case, full-width letters, doubled blanks or a closing full stop.
fold_names <- function(names) {
  names <- chartr(intToUtf8(c(0xff10:0xff19, 0xff21:0xff5a)), intToUtf8(c(0x30:0x39, 0x41:0x7a)),
                  names)
  gsub("\\.$|(?<=\\s)\\s+", "", tolower(names), perl = TRUE)
}
