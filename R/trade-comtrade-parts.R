# Comtrade's reports that are part of another, and would count twice.

drop_comtrade_parts <- function(rows, reading) {
  flow <- c("year", "reporter", "partner", "import")
  rows <- leave_out(rows, beside_total(rows$columns[c(flow, "layer")], !rows$columns$is_net),
                    "of net trade beside gross trade", reading)
  rows <- leave_out(rows, beside_total(rows$columns[c(flow, "layer")], rows$columns$period == 0),
                    "of months beside their year", reading)
  flow <- c(flow, "period")
  rows <- leave_out(rows, in_second_revision(rows$columns, flow),
                    "that repeat trade in another revision of the product codes", reading)
  splits <- c(second_partner = "second partners", customs = "customs procedures",
              transport = "modes of transport")
  for (k in seq_along(splits)) {
    role <- names(splits)[k]
    is_total <- rows$columns[[role]] %in% c("", "NA", "0", "0000", "C00", "W00")
    rows$columns[[role]][is_total] <- ""
    keys <- rows$columns[c(flow, "product", names(splits)[seq_len(k - 1)])]
    rows <- leave_out(rows, beside_total(keys, is_total),
                      paste("of", splits[k], "beside their total"), reading)
  }
  rows <- leave_out(rows, under_reported_code(rows$columns, flow),
                    "of products whose chapter or heading is reported too", reading)
  drop_repeated_reports(check_values(rows, reading), c(flow, "product", names(splits)), reading)
}

# Revisions move goods between codes, so one revision serves for all of a flow's chapter.
in_second_revision <- function(columns, flow) {
  if (length(unique(columns$classification)) == 1) return(FALSE)
  group <- row_groups(c(columns[flow], list(substr(columns$product, 1, 2))))
  best <- order(columns$original, columns$classification, decreasing = TRUE, method = "radix")
  columns$classification != columns$classification[best][match(group, group[best])]
}

under_reported_code <- function(columns, flow) {
  size <- nchar(columns$product)
  under <- logical(length(size))
  for (length in setdiff(unique(size), max(size))) {
    keys <- c(columns[flow], list(substr(columns$product, 1, length)))
    under <- under | (beside_total(keys, size == length) & size > length)
  }
  under
}
