# Worksheets of xlsx files, as tables.

open_workbook <- function(path, source, is_header, sheet, reading) {
  check_suggested("readxl", "read an xlsx file", reading$call)
  # readxl trusts the archive, so each part is first compared with its checksum.
  for (member in member_sources(path, reading)) unlink(extract_source(member, reading))
  if (!grepl("\\.xlsx$", path)) {
    copy <- paste0(scratch_file(reading), ".xlsx")
    file.copy(path, copy)
    path <- copy
  }
  sheets <- from_workbook(readxl::excel_sheets(path), source, reading)
  if (!is.null(sheet)) sheets <- sheets[name_index(sheets, sheet, "sheet", "sheet", reading$call)]
  tables <- lapply(sheets, sheet_table, path, source, is_header, reading)
  found <- vapply(tables, `[[`, NA, "found")
  if (sum(found) > 1) {
    raise_error("several", c(
      "Several sheets of {.file {source$name}} hold such a table: {.val {sheets[found]}}.",
      i = "Choose one with the {.arg sheet} of {.fn read_multiplex}, or save it on its own."
    ), call = reading$call)
  }
  tables[[which.max(found)]]
}

from_workbook <- function(code, source, reading) {
  tryCatch(code, error = function(error) refuse_archive(source$name, reading))
}

sheet_table <- function(sheet, path, source, is_header, reading) {
  cells <- from_workbook(readxl::read_xlsx(
    path, sheet, range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", progress = FALSE, .name_repair = "minimal"
  ), source, reading)
  rows <- lapply(seq_len(min(nrow(cells), header_search_rows)), function(row) {
    cell_text(unname(lapply(cells, `[[`, row)))
  })
  c(pick_header(rows, is_header), list(
    head = do.call(rbind, rows),
    kind = "sheet", name = sprintf("sheet \"%s\" of %s", sheet, source$name), cells = cells,
    point_is_decimal = FALSE
  ))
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

sheet_columns <- function(table, positions) {
  cells <- lapply(positions, function(position) table$cells[[position]])
  rows <- list(columns = lapply(cells, cell_text), numbers = lapply(cells, cell_numbers),
               place = place_in_file(table$name, seq_len(nrow(table$cells)), "row"))
  filled <- Reduce(`|`, lapply(rows$columns, nzchar))
  keep_rows(rows, filled & seq_along(filled) > table$row)
}
