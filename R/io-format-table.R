# Tables of links under the usual column names.

table_format <- function() {
  file_format(
    read_link_table, table_evidence, table_files, endings = c(".csv", ".tsv", ".txt"),
    kinds = c("text", "stream", "sheet", "frame"), takes = c(names(link_layout), "year", "panel"),
    keeps_names = table_keeps_names
  )
}

table_evidence <- function(table, reading) {
  if (table$found) if (table$kind != "text" || table$line == 1) "first_line" else "header"
}

table_keeps_names <- function(x) {
  all(has_no_empty_layer(x), length(isolated_nodes(x)) == 0,
      order(x$nodes, method = "radix") == seq_along(x$nodes),
      respell_numbers(x$nodes, NULL) == x$nodes, respell_numbers(x$layers, NULL) == x$layers)
}

read_link_table <- function(table, asked, reading) {
  if (is.null(asked$from)) refuse_trade_table(table, reading)
  positions <- link_columns(with_first_values(table), asked, reading)
  header <- rlang::set_names(table$header[positions], names(positions))
  rows <- read_link_rows(table, positions, asked, reading)
  check_flows(rows, header, reading)
  doubt_passed_columns(rows, header, reading)
  rows <- stack_layer_columns(rows, header, table, asked, reading)
  within <- within_layers(rows$columns$layer, rows$columns$other_layer)
  between <- which(!within)
  between <- rep(between, rows$columns$copies[between] %||% 1)
  content <- link_content(keep_rows(rows, within), header, table, reading)
  c(content, list(interlayer_links = length(between),
                  interlayer_years = rows$columns[["year"]][between]))
}

read_link_rows <- function(table, positions, asked, reading) {
  rows <- if (table$kind == "stream") stream_link_rows(table, positions, asked, reading) else
    read_columns(table, positions, reading, c(weight = "double"))
  if (isTRUE(table$labelled)) {
    named <- intersect(c("from", "to", "layer", "other_layer", "flow"), names(positions))
    rows$columns[named] <- lapply(rows$columns[named], value_labels)
  }
  panel <- isTRUE(asked[["panel"]])
  # Under its rarer names, a year that only describes each layer needs no choosing.
  describes <- !panel && is.null(asked$year) && !is.null(rows$columns[["year"]]) &&
    header_key(table$header[positions[["year"]]]) != "year" &&
    !varies_within(rows$columns$year, rows$columns["layer"])
  if (describes) rows else keep_years(rows, asked$year, panel, reading)
}

link_content <- function(rows, header, table, reading) {
  links <- rows$columns[intersect(c("layer", "from", "to"), names(rows$columns))]
  if (table$kind %in% c("text", "stream")) links <- lapply(links, unguard_formulas)
  links$weight <- table_weights(rows, "weight", reading)
  doubt_names(links, reading)
  content <- list(rows = links, place = rows$place, years = rows$columns[["year"]])
  if (is.null(rows$columns$way)) return(content)
  with_link_directions(content, undirected_rows(rows, header[["way"]], reading))
}

within_layers <- function(layer, other_layer) {
  if (is.null(layer) || is.null(other_layer)) return(TRUE)
  !(as_names(layer) != as_names(other_layer)) %in% TRUE
}

refuse_trade_table <- function(table, reading) {
  reader <- trade_reader_for(table$header)
  if (!is.null(reader) && (reader == "read_baci" || !table$found)) {
    raise_error("format", c(
      "The columns of {table$name} are those of a trade download, which needs its own preparation.",
      i = "Read it with {.fn {reader}}."
    ), call = reading$call)
  }
}

# Spreadsheets run a cell that starts with = + - or @ as a formula, unless an apostrophe leads it.
guard_formulas <- function(names) {
  risky <- grepl("^'*[=+@-]", names) & !grepl("^[+-][0-9.]+$", names)
  replace(names, risky, paste0("'", names[risky]))
}

unguard_formulas <- function(names) {
  if (!is.character(names)) return(names)
  guarded <- which(startsWith(names, "'"))
  replace(names, guarded, sub("^'('*[=+@-])", "\\1", names[guarded]))
}

table_files <- function(x, path, call) {
  separator <- if (grepl("\\.(tsv|txt)$", file_key(path))) "\t" else ","
  nodes <- quote_cells(x$nodes, separator)
  rlang::set_names(list(c(
    paste("layer", "from", "to", "weight", sep = separator),
    paste(quote_cells(x$layers, separator)[link_layers(x)], nodes[x$from], nodes[x$to],
          weight_text(x), sep = separator)
  )), path)
}

quote_cells <- function(names, separator) {
  names <- guard_formulas(names)
  quoted <- grepl(paste0("[\"\r\n", separator, "]"), names)
  replace(names, quoted, paste0("\"", gsub("\"", "\"\"", names[quoted], fixed = TRUE), "\""))
}
