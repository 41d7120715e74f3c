#' Write a multiplex to a file
#'
#' [read_multiplex()] gives back the same nodes, layers, labels, direction, unit and links. Weights
#' are written as the multiplex holds them, in its `unit`s.
#'
#' Whatever the format has no place for (the unit, labels, isolated nodes, that links are undirected
#' or simulated) goes in a small file beside it, named `path` plus `.meta`. Other tools do not need
#' it; keep it with the file to read everything back.
#'
#' All files are first written in full under other names, so a failure leaves any earlier ones as
#' they were. In a table, a name that a spreadsheet would run as a formula gets a leading
#' apostrophe, which reading takes off. A name that the format cannot hold is an error.
#'
#' @param x A [multiplex()].
#' @param path A string: the file. An added `.gz`, `.bz2` or `.xz` compresses it.
#' @param format A string. `"auto"` goes by the end of `path`:
#'
#'   | format | ending | also writes |
#'   | --- | --- | --- |
#'   | `"table"` | `.csv`; `.tsv` or `.txt` for tabs | |
#'   | `"comune"` | `_multiplex.edges` | `_layers.txt`, `_nodes.txt` |
#'   | `"muxviz"` | `.edges` or `_config.txt` | the other one, `_layers.txt`, `_layout.txt` |
#'   | `"infomap"` | `.net` | |
#'   | `"mpx"` | `.mpx` | |
#' @return `x`, invisibly.
#' @examples
#' x <- multiplex(data.frame(layer = c("a", "b"), from = "P", to = c("Q", "R"), weight = 2:3))
#' path <- tempfile(fileext = ".mpx")
#' write_multiplex(x, path)
#' readLines(path)
#' read_multiplex(path)
#' @export
write_multiplex <- function(x, path, format = "auto") {
  check_multiplex(x)
  check_path(path)
  format <- check_choice(format, c("auto", multiplex_formats))
  call <- current_env()
  path <- path.expand(path)
  if (format == "auto") format <- format_by_ending(path, call)
  check_writable(x, path, format, call)
  files <- switch(format, table = table_files, comune = comune_files, muxviz = muxviz_files,
                  infomap = infomap_files, mpx = mpx_files)(x, path, call)

  targets <- c(names(files), meta_path(path))
  drafts <- draft_paths(targets)
  on.exit(unlink(drafts))
  check_targets(targets, call)
  for (k in seq_along(files)) write_draft(files[[k]], drafts[k], targets[k], call)
  with_meta <- needs_meta(x, format)
  if (with_meta) {
    write_draft(meta_lines(x, format, tools::md5sum(drafts[1])), drafts[length(drafts)],
                meta_path(path), call)
  }
  for (k in rev(seq_len(length(files) + with_meta))) {
    if (!put_in_place(drafts[k], targets[k])) {
      refuse_target(targets[k], "it could not be replaced; another program may have it open", call)
    }
  }
  if (!with_meta && is_meta_file(meta_path(path))) unlink(meta_path(path), expand = FALSE)
  invisible(x)
}

check_writable <- function(x, path, format, call) {
  if (length(x$from) == 0) raise_error("no_links", "{.arg x} has no link to write.", call = call)
  refuse_names(c(x$nodes, x$layers, x$labels), "[\001-\010\016-\037]", "a control character",
               format, call)
  if (grepl("\\.(zip|xlsx?)$", file_key(path))) {
    refuse_target(path, "only text formats are written, so use another ending", call)
  }
}

format_by_ending <- function(path, call) {
  endings <- c(table = "\\.(csv|tsv|txt)$", comune = "_multiplex\\.edges$",
               muxviz = "\\.edges$|_config\\.txt$", infomap = "\\.net$", mpx = "\\.mpx$")
  fits <- vapply(endings, grepl, NA, x = file_key(path))
  if (!any(fits)) {
    raise_error("format", c(
      "The name {.file {basename(path)}} does not tell which format to write.",
      i = "End it in .csv, .tsv, _multiplex.edges, .edges, .net or .mpx, or give {.arg format}."
    ), call = call)
  }
  intersect(c("comune", "muxviz", names(endings)), names(which(fits)))[1]
}

weight_text <- function(x) {
  if (max(x$weight) <= .Machine$integer.max) as.integer(x$weight) else sprintf("%.0f", x$weight)
}

refuse_names <- function(names, pattern, what, format, call) {
  bad <- utils::head(grep(pattern, names, value = TRUE), 5)
  if (length(bad) > 0) {
    raise_error("unwritable_name", c(
      "{.val {bad}} cannot be written: in the {format} format, a name cannot hold {what}.",
      i = if (format == "table") "Rename {cli::qty(bad)}{?it/them}." else
        "Rename {cli::qty(bad)}{?it/them}, or write a CSV file."
    ), call = call)
  }
}

write_draft <- function(lines, draft, target, call) {
  packing <- tolower(tools::file_ext(target))
  open <- if (packing %in% names(compressors)) compressors[[packing]] else file
  lines <- enc2utf8(lines)
  # A full disk may show only when the file is closed, or not at all, so the draft is measured.
  size <- null_on_trouble({
    write_lines(lines, open(draft, "wb"))
    plain_size(draft)
  })
  if (!identical(size, sum(nchar(lines, "bytes") + 1))) {
    refuse_target(target, "the disk is full or the folder is read-only. No file was changed", call)
  }
}

write_lines <- function(lines, connection) {
  force(connection)
  on.exit(close(connection))
  writeLines(lines, connection, useBytes = TRUE)
}

plain_size <- function(path) {
  reading <- start_reading()
  file.size(extract_source(new_source(path), reading))
}
