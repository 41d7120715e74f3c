# Worksheets of xlsx and xls files, as tables.

workbook_ending <- function(path, reading) {
  if (is_workbook(path, reading)) return("xlsx")
  if (starts_with_bytes(read_bytes(path, 4), c(0xd0, 0xcf, 0x11, 0xe0))) "xls"
}

open_workbook <- function(path, ending, source, is_header, sheet, reading) {
  check_suggested("readxl", "read an Excel file", reading$call)
  size <- if (ending == "xls") file.size(path) else sum(zip_listing(path, reading)$Length)
  check_swelling(size, file.size(path), source$name, reading)
  check_memory(12 * size, paste("Reading", source$name), "Save its table as CSV.", reading$call)
  # readxl trusts the archive, so each part is first compared with its checksum.
  faulty <- if (ending == "xlsx") unlist(lapply(member_sources(path, reading), function(member) {
    part <- extract_source(member, reading)
    on.exit(unlink(part))
    if (grepl("worksheets/[^/]*$", member$member, useBytes = TRUE)) first_faulty_cell(part)
  }))
  path <- with_ending(path, ending, source, reading)
  sheets <- from_library(readxl::excel_sheets(path), source, reading)
  if (length(sheets) == 0) refuse_archive(source$name, reading)
  chosen <- if (is.null(sheet)) seq_along(sheets) else
    name_index(sheets, sheet, "sheet", "sheet", reading$call)
  lapply(chosen, function(k) {
    sheet_table(list(path = path, number = k, sheet = as_utf8(sheets[k]), book = source,
                     faulty = faulty), is_header, reading)
  })
}

# readxl gives no value for an error such as #N/A, nor for a formula that was never worked out.
first_faulty_cell <- function(part) {
  bytes <- read_bytes(part)
  at <- unlist(lapply(c(" t=\"e\"", "</f></c>", "</f><v></v>", "</f><v/>"), grepRaw, bytes,
                      fixed = TRUE))
  if (length(at) == 0) return(NULL)
  before <- rawToChar(bytes[max(min(at) - 1000, 1):min(at)])
  sub("(?s).*<c r=\"([A-Z]+[0-9]+)\".*|.*", "\\1", before, perl = TRUE, useBytes = TRUE)
}

# For tables in which an empty cell is no link.
doubt_faulty_cells <- function(table, reading) {
  if (length(table[["faulty"]]) == 0) return(invisible())
  remark(reading, sprintf(
    "%s has errors such as #N/A, or formulas with no value, as in cell %s. They count as no link.",
    table$book$name, table$faulty[1]
  ), "missing_cells")
}

# readxl and haven go by a file's ending.
with_ending <- function(path, ending, source, reading) {
  if (tools::file_ext(path) == ending) return(path)
  copy_to_scratch(path, source$name, reading, paste0(".", ending))
}

from_library <- function(code, source, reading) {
  tryCatch(suppressWarnings(within_memory(code, reading)), error = function(error) {
    if (inherits(error, "multirecip_error")) stop(error)
    refuse_archive(source$name, reading)
  })
}

read_range <- function(sheet, first, last, types, reading) {
  from_library(readxl::read_excel(
    sheet$path, sheet$number, range = readxl::cell_limits(first, last), col_names = FALSE,
    col_types = types, progress = FALSE, .name_repair = "minimal"
  ), sheet$book, reading)
}

# Only the `head` is read at first, and only its `filled` columns count: readxl makes a cell of each
# gap, so one far-off note would take gigabytes.
sheet_table <- function(sheet, is_header, reading) {
  cells <- as.list(read_range(sheet, c(1, 1), c(header_search_rows, NA), "text", reading))
  filled <- which(!vapply(cells, function(column) all(is.na(column)), NA))
  head <- matrix(as_utf8(as.character(unlist(cells[filled], use.names = FALSE))),
                 ncol = length(filled))
  head <- head[seq_len(max(row(head)[!is.na(head)], 0)), , drop = FALSE]
  head[is.na(head)] <- ""
  c(pick_header(lapply(seq_len(nrow(head)), function(row) head[row, ]), is_header), sheet, list(
    kind = "sheet", name = sprintf("sheet \"%s\" of %s", sheet$sheet, sheet$book$name), head = head,
    filled = unname(filled), point_is_decimal = FALSE
  ))
}

# All cells of some columns. The first reading makes one column, to learn how far down they reach.
sheet_cells <- function(table, positions, reading) {
  wanted <- table$filled[positions]
  span <- min(wanted):max(wanted)
  read <- function(columns, type) {
    read_range(table, c(1, min(span)), c(NA, max(span)), ifelse(span %in% columns, type, "skip"),
               reading)
  }
  check_sheet_fits(nrow(read(span[1], "text")), length(wanted), table, reading)
  unname(as.list(read(wanted, "list")))[match(wanted, sort(unique(wanted)))]
}

cell_numbers <- function(cells) {
  stored <- vapply(cells, is.numeric, NA)
  replace(rep(NA_real_, length(cells)), stored, as.double(unlist(cells[stored])))
}

cell_text <- function(cells) {
  numbers <- cell_numbers(cells)
  text <- as_names(numbers)
  text[is.na(numbers)] <- vapply(cells[is.na(numbers)], as.character, "")
  replace(text, is.na(text), "")
}

sheet_columns <- function(table, positions, reading) {
  cells <- rlang::set_names(sheet_cells(table, positions, reading), names(positions))
  rows <- list(columns = lapply(cells, cell_text), numbers = lapply(cells, cell_numbers),
               place = place_in_file(table$name, seq_along(cells[[1]]), "row"))
  filled <- Reduce(`|`, lapply(rows$columns, nzchar))
  keep_rows(rows, filled & seq_along(filled) > table$row)
}
