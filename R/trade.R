# What the readers of trade data share.

check_years <- function(year, call) {
  if (is.null(year)) return(invisible())
  if (!is.numeric(year) || length(year) == 0 || !all(is.finite(year) & year == round(year))) {
    refuse_argument(year, "one or more whole numbers", "year", call)
  }
}

# The years to read, of those that the data has.
choose_years <- function(present, year, reading) {
  check_years(year, reading$call)
  present <- sort(unique(present), na.last = TRUE)
  if (is.null(year) && length(present) > 1) {
    raise_error("several", c(
      "The data has {length(present)} years: {present}.",
      i = "Choose one with {.arg year}. Several are added up."
    ), call = reading$call)
  }
  chosen <- if (is.null(year)) present else unique(as_names(year))
  if (!all(chosen %in% present)) {
    raise_error("not_in_data", "The data has nothing for {setdiff(chosen, present)}; it has
                                {present}.", call = reading$call)
  }
  remark(reading, sprintf(if (length(chosen) == 1) "The year is %s." else "Added up the years %s.",
                          list_some(chosen, 12)))
  chosen
}

keep_years <- function(rows, year, reading) {
  years <- rows$columns[["year"]]
  if (is.null(years)) {
    if (is.null(year)) return(rows)
    raise_error("column", "{.arg year} was given, but the data has no column for the year.",
                call = reading$call)
  }
  if (length(small_codes(years)) == 1) {
    choose_years(as_names(years[1]), year, reading)
    return(rows)
  }
  found <- encode_names(years, "year", rows$place, reading$call)
  names <- sub("\\.0$", "", found$names)
  keep_rows(rows, (names %in% choose_years(names, year, reading))[found$codes])
}

check_digits <- function(digits, call = caller_env()) {
  if (!is_number(digits) || !digits %in% c(2, 4, 6)) {
    refuse_argument(digits, "2, 4 or 6", "digits", call)
  }
}

# Applies `f` to each distinct value once.
map_values <- function(column, f) {
  found <- distinct_values(column)
  f(found$values)[found$codes]
}

# A column as trimmed text, with "" for what is missing. Codes lose the ".0" that Python adds.
code_column <- function(column, call) {
  map_values(plain_values(column, call), function(values) {
    codes <- sub("^([0-9]+)\\.0$", "\\1", as_names(values))
    replace(codes, is.na(codes), "")
  })
}

# Every role comes back, as text, so that files of different layouts can be stacked.
text_roles <- function(rows, roles, n_rows, reading) {
  lapply(roles, function(role) {
    column <- rows$columns[[role]]
    if (is.null(column)) character(n_rows) else code_column(column, reading$call)
  })
}

# The distinct values of a column of small positive whole numbers, or else none.
small_codes <- function(column) if (is.integer(column)) cpp_distinct_codes(column, 999999L)

# A column's distinct `names`, and `codes` in which `keys[k]` stands for name k. Millions of small
# whole numbers serve as their own codes, without a copy.
encode_codes <- function(column) {
  keys <- small_codes(column)
  if (length(keys) > 0) return(list(names = as.character(keys), keys = keys, codes = column))
  found <- distinct_values(column)
  list(names = code_column(found$values, NULL), keys = seq_along(found$values), codes = found$codes)
}

# A vector that gives, at each of a column's codes, the `position` of its name.
code_map <- function(column, position) replace(integer(max(column$keys)), column$keys, position)

refuse_code <- function(column, bad, wanted, place, reading) {
  if (!any(bad)) return(invisible())
  row <- match(TRUE, column$codes %in% column$keys[bad])
  code <- column$names[match(column$codes[row], column$keys)]
  raise_error(if (code == "") "missing_name" else "code",
              "{.val {code}}, in {place(row)}, is not {wanted}.", call = reading$call)
}

# Each row's value must pass `is_good`.
check_codes <- function(rows, role, is_good, wanted, reading) {
  column <- encode_codes(rows$columns[[role]])
  refuse_code(column, !is_good(column$names), wanted, rows$place, reading)
}

# No chapter is 00, so a code can lose one zero at most.
pad_products <- function(codes) ifelse(nchar(codes) %% 2 == 1, paste0("0", codes), codes)

drop_leading_zeros <- function(codes) sub("^'?0*([0-9]+)$", "\\1", codes)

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

# Drops rows, says so, and stops if none is left. `reason` completes "Left out 5 rows ...".
leave_out <- function(rows, dropped, reason, reading) {
  if (all(dropped)) {
    raise_error("no_links", "No row is left after leaving out those {reason}.", call = reading$call)
  }
  if (!any(dropped)) return(rows)
  remark(reading, sprintf("Left out %s %s.", count_of(sum(dropped), "row"), reason))
  keep_rows(rows, !dropped)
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

mirror_rules <- c(
  importer = "the importer's figure where there is one, else the exporter's",
  exporter = "the exporter's figure where there is one, else the importer's",
  mean = "the mean of the two figures, or the only one",
  max = "the larger of the two figures, or the only one",
  importer_only = "importers' figures alone",
  exporter_only = "exporters' figures alone"
)

# From reports (`year`, `layer`, `reporter`, `partner`, `import`, `value`) to links. The two sides
# are compared on whole layers, since they may file the same goods under different codes within one.
reconcile_mirrors <- function(rows, mirror, reading) {
  if (endsWith(mirror, "_only")) {
    rows <- leave_out(rows, rows$columns$import != (mirror == "importer_only"),
                      "that the other side reported", reading)
  }
  reports <- rows$columns
  from <- data.table::fifelse(reports$import, reports$partner, reports$reporter)
  to <- data.table::fifelse(reports$import, reports$reporter, reports$partner)
  flow <- row_groups(list(reports$year, reports$layer, from, to))
  by_importer <- tabulate(flow[reports$import], max(flow)) > 0
  by_exporter <- tabulate(flow[!reports$import], max(flow)) > 0
  both <- by_importer & by_exporter
  share <- importer_share(mirror, flow, reports)[flow]
  share <- data.table::fifelse(both[flow], ifelse(reports$import, share, 1 - share), 1)
  remark(reading, sprintf("Took %s. Both sides reported %s of %s.", mirror_rules[[mirror]],
                          format_count(sum(both)), count_of(length(both), "flow")))
  rows$columns <- list(layer = reports$layer, from = from, to = to, weight = share * reports$value)
  keep_rows(rows, share > 0)
}

# How much the importer's figure counts in each flow that both sides report.
importer_share <- function(mirror, flow, reports) {
  if (mirror != "max") return(rep(switch(mirror, exporter = 0, mean = 0.5, 1), max(flow)))
  sides <- rowsum(reports$value * cbind(reports$import, !reports$import), flow)
  as.double(sides[, 1] >= sides[, 2])
}

# `links` has `columns` of layer, from, to and weight.
trade_multiplex <- function(links, layers, labels, unit, measure, n_rows, reading) {
  notes <- list(rows = as.double(n_rows), repeated_rows = 0, measure = measure,
                remarks = reading$remarks)
  multiplex_from_rows(links$columns, TRUE, unit, NULL, layers, labels, links$place, notes,
                      call = reading$call)
}
