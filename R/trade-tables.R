# What the readers of trade data share.

check_digits <- function(digits, call = caller_env()) {
  if (!is_number(digits) || !digits %in% c(2, 4, 6)) {
    refuse_argument(digits, "2, 4 or 6", "digits", call)
  }
}

# The tables of a trade download, each opened and known to be of the right kind.
open_trade_tables <- function(path, is_header, wanted, reading) {
  sources <- if (is.data.frame(path)) list(path) else list_sources(path, reading)
  tables <- lapply(sources, function(source) {
    in_folder <- !is.data.frame(source) && isTRUE(source$found)
    if (in_folder && !grepl("\\.(csv|tsv|txt|xlsx)$", source$key)) return(NULL)
    table <- open_table(source, is_header, reading)
    if (!table$found && !in_folder) refuse_header(table, wanted, NULL, reading)
    c(table, list(source = source))
  })
  tables <- tables[lengths(tables) > 0]
  found <- vapply(tables, `[[`, NA, "found")
  if (!any(found)) {
    raise_error("file", "No file in {.file {path}} has {wanted}.", call = reading$call)
  }
  others <- vapply(tables[!found], `[[`, "", "name")
  others <- others[!grepl(aside_pattern, tolower(others))]
  if (length(others) > 0) {
    remark(reading, sprintf("Passed over files with other columns: %s.", list_some(others)),
           "other_files")
  }
  tables[found]
}

aside_pattern <- "countr|readme|codes|flags|elements|areas"

# A download may hold a file of a query that found nothing.
read_each_table <- function(tables, read, reading) {
  parts <- lapply(tables, function(table) {
    tryCatch(read(table), multirecip_error_no_links = function(error) {
      if (length(tables) == 1) rlang::cnd_signal(error)
      remark(reading, sprintf("%s has no rows.", table$name))
      NULL
    })
  })
  parts <- parts[lengths(parts) > 0]
  if (length(parts) == 0) raise_error("no_links", "No file has any rows.", call = reading$call)
  bind_rows(parts)
}

# Rows that are no total, in a group that has one.
beside_total <- function(keys, is_total) {
  if (all(is_total) || !any(is_total)) return(logical(length(is_total)))
  group <- row_groups(keys)
  !is_total & group %in% group[is_total]
}

# Downloads overlap, so a report that comes again counts once.
drop_repeated_reports <- function(rows, keys, reading) {
  group <- row_groups(rows$columns[keys])
  first <- match(group, group)
  value <- rows$columns$value
  clash <- match(TRUE, value != value[first])
  if (!is.na(clash)) {
    raise_error("conflict", c(
      "The same report has two values: {format_count(value[first[clash]])} in
       {rows$place(first[clash])}, and {format_count(value[clash])} in {rows$place(clash)}.",
      i = "Drop the older download, or keep the columns that tell such rows apart."
    ), call = reading$call)
  }
  leave_out(rows, first != seq_along(first), "that repeat an earlier report", reading)
}

# `links` has `columns` of layer, from, to and weight.
trade_multiplex <- function(links, layers, labels, unit, measure, n_rows, reading) {
  notes <- list(rows = as.double(n_rows), repeated_rows = 0, measure = measure,
                remarks = reading$remarks)
  multiplex_from_rows(links$columns, TRUE, unit, NULL, layers, labels, links$place, notes,
                      call = reading$call)
}
