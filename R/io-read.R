#' Read a multiplex from a file
#'
#' Reads a table of links, or the files of four network tools. For trade data as it is downloaded,
#' use [read_baci()], [read_comtrade()] or [read_faostat()].
#'
#' @section Formats:
#' * `"table"`: CSV, TSV or xlsx with a header. The separator and the header's row are found from
#'   the file. Columns are known by their usual names (such as `source` and `target`, or `exporter`
#'   and `importer`), in any order and letter case.
#' * `"comune"`: `layer i j weight` in `NAME_multiplex.edges`, with names from `NAME_layers.txt` and
#'   `NAME_nodes.txt`.
#' * `"muxviz"`: a config file; or `i layer j layer weight` in `NAME.edges`, with names from
#'   `NAME_layers.txt` and `NAME_layout.txt`; or several paths, each with one layer's `i j weight`.
#' * `"infomap"`: the sections `*Vertices`, `*Intra`, `*Inter`, and `*Multilayer` or `*Multiplex`.
#'   Without section marks, lines of three or four fields are taken as `*Intra`.
#' * `"mpx"`: the format of the multinet package. Where it mixes directed and undirected layers, the
#'   undirected links go both ways.
#'
#' Any of them may be compressed (gz, bz2, xz, zip). Links between layers are left out and counted.
#' A file of bare numbers could be in three of these formats; unless its name or the files beside
#' it tell which, `format` must.
#'
#' @param path A string: a file, or a folder or zip archive that holds one multiplex. For muxViz,
#'   also a character vector with a file for each layer.
#' @param format A string: `"auto"`, or one of the formats below.
#' @param unit A positive number: the amount of weight that counts as 1. A file from
#'   [write_multiplex()] keeps its unit unless this is given.
#' @param ... Not used, so that the arguments after it are given by name.
#' @param directed `TRUE` or `FALSE`. The default is what the file says, and `TRUE` if it does not.
#' @param from,to,layer,weight Strings: the columns of a table, where they have unusual names.
#'   `layer = FALSE` makes one layer, and `weight = FALSE` leaves the weights out. For mpx, `weight`
#'   names an edge attribute.
#' @param year Whole numbers: the years to keep, and add up, of a table with a `year` column.
#' @param sheet A name or a position: the worksheet of an xlsx file, if several hold links.
#' @param encoding A string that [iconv()] knows. UTF-8, UTF-16 and Latin-1 need none.
#' @param decimal `"."` or `","`: the decimal mark, if the weights leave it in doubt.
#' @param panel `TRUE` to read a table of many years once, and give a [multiplex_panel()] of them
#'   all, or of those in `year`.
#' @inheritParams multiplex
#' @return A [multiplex()]. Its `summary()` says what was dropped, merged or rounded.
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Product;Exporter;Importer;Value", "01;NA;ZA;12,5", "02;ZA;NA;30"), path)
#' read_multiplex(path, unit = 0.5)
#' @export
read_multiplex <- function(path, format = "auto", unit = 1, ..., directed = NULL, from = NULL,
                           to = NULL, layer = NULL, weight = NULL, nodes = NULL, layers = NULL,
                           labels = NULL, year = NULL, sheet = NULL, encoding = NULL,
                           decimal = NULL, panel = FALSE) {
  check_no_dots(...)
  check_flag(panel)
  format <- check_choice(format, c("auto", names(file_formats())))
  check_positive(unit)
  if (!is.null(directed)) check_directed(directed)
  reading <- start_reading(encoding, decimal)
  asked <- list(from = from, to = to, layer = layer, weight = weight, year = year, sheet = sheet,
                panel = panel)
  sources <- main_sources(list_sources(path, reading), format, reading)
  meta <- if (length(sources) == 1) read_meta(sources[[1]], reading)
  if (format == "auto") format <- meta$format %||% format
  content <- apply_meta(read_content(sources, format, asked, reading), meta)
  if (isFALSE(weight)) content$rows$weight <- NULL
  if (missing(unit)) unit <- meta$unit %||% unit
  given <- list(directed = directed, nodes = nodes, layers = layers, labels = labels)
  if (panel) return(panel_from_content(content, given, unit, reading))
  multiplex_from_content(content, given, unit, reading)
}

# Leaves out what comes along in a folder or an archive: tables of names, and notes.
main_sources <- function(sources, format, reading) {
  found <- were_found(sources)
  keys <- source_keys(sources)
  configs <- grepl("config\\.txt$", keys)
  aside <- grepl("(nodes|layers|layout|color_size)\\.txt$|^(readme|licen[cs]e)|\\.(meta|pdf|md)$",
                 keys) | (any(configs & found) & !configs)
  sources <- sources[!found | !aside]
  if (length(sources) == 0) {
    raise_error("file", "{.arg path} holds no file of links.", call = reading$call)
  }
  if (length(sources) > 1 && (is.null(file_formats()[[format]]$read_layers) || any(configs))) {
    raise_error("several", c(
      "{.arg path} stands for several files: {.file {source_names(sources)}}.",
      i = "Give one of them, or {.code format = \"muxviz\"} if each lists one layer's links."
    ), call = reading$call)
  }
  sources
}

# The content of a file: its `rows` and their `place`, and whatever it says of `nodes`, `layers`,
# `labels`, `directed` (one flag, or one for each layer) and `interlayer_links`.
read_content <- function(sources, format, asked, reading) {
  is_header <- link_header_test(asked, reading$call)
  if (length(sources) > 1) {
    check_asked(asked, format, reading)
    return(file_formats()[[format]]$read_layers(sources, reading))
  }
  read_table(open_table(sources[[1]], is_header, reading, asked$sheet), format, asked, reading)
}

read_table <- function(table, format, asked, reading) {
  if (format == "auto") format <- detect_format(table, reading)
  entry <- file_formats()[[format]]
  if (!table$kind %in% entry$kinds) {
    raise_error("format", "The {format} format is for text files, and {table$name} is none.",
                call = reading$call)
  }
  check_asked(asked[setdiff(names(asked), c(entry$takes, "sheet"))], format, reading)
  entry$read(table, asked, reading)
}

check_asked <- function(asked, format, reading) {
  given <- names(asked)[!vapply(asked, function(x) is.null(x) || isFALSE(x), NA)]
  if (length(given) > 0) {
    raise_error("argument", "{.arg {given}} {?is/are} for tables, not for {format}.",
                call = reading$call)
  }
}
