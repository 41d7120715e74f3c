# Tables of links under the usual column names.

table_format <- function() {
  file_format(
    read_link_table, table_evidence, table_files, endings = c(".csv", ".tsv", ".txt"),
    kinds = c("text", "sheet", "frame"), takes = c(names(link_layout), "year"),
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

link_layout <- list(
  from = c("from", "source", "src", "origin", "exporter", "sender", "tail", "ego", "node1",
           "actor1", "fromnode", "nodefrom", "sourcenode", "fromactor", "fromid", "sourceid",
           "isoo", "iso3o", "i"),
  to = c("to", "target", "dst", "dest", "destination", "importer", "receiver", "recipient", "head",
         "alter", "node2", "actor2", "tonode", "nodeto", "targetnode", "toactor", "toid",
         "targetid", "isod", "iso3d", "j"),
  layer = c("layer", "layerid", "layername", "product", "productcode", "commodity", "commoditycode",
            "sector", "industry", "item", "chapter", "hs", "hs2", "hs4", "hs6", "relation",
            "relationship", "fromlayer", "layerfrom", "sourcelayer", "layer1"),
  weight = c("weight", "value", "tradevalue", "amount", "count", "volume", "strength", "w")
)

target_layer_names <- c("tolayer", "layerto", "targetlayer", "layer2")

link_header_test <- function(asked, call) {
  for (role in names(link_layout)) {
    if (!is.null(asked[[role]]) && !(role %in% c("layer", "weight") && isFALSE(asked[[role]]))) {
      check_string(asked[[role]], role, call)
    }
  }
  ends <- lapply(c("from", "to"), function(role) {
    if (is.null(asked[[role]])) link_layout[[role]] else header_key(asked[[role]])
  })
  function(fields) {
    keys <- header_key(fields)
    any(keys %in% ends[[1]]) && any(keys %in% ends[[2]])
  }
}

read_link_table <- function(table, asked, reading) {
  if (is.null(asked$from)) refuse_trade_table(table, reading)
  positions <- link_columns(table, asked, reading)
  rows <- read_columns(table, positions, reading, c(weight = "double"))
  rows <- keep_years(rows, asked$year, reading)
  within <- within_layers(rows$columns$layer, rows$columns$other_layer)
  interlayer_links <- sum(!within)
  rows <- keep_rows(rows, within)
  links <- rows$columns[intersect(c("layer", "from", "to"), names(rows$columns))]
  if (table$kind == "text") links <- lapply(links, unguard_formulas)
  links$weight <- table_weights(rows, "weight", reading)
  doubt_names(links, reading)
  list(rows = links, place = rows$place, interlayer_links = interlayer_links)
}

within_layers <- function(layer, other_layer) {
  if (is.null(layer) || is.null(other_layer)) return(TRUE)
  !(as_names(layer) != as_names(other_layer)) %in% TRUE
}

refuse_trade_table <- function(table, reading) {
  fits <- c(read_baci = is_baci_header(table$header) && "t" %in% header_key(table$header),
            read_comtrade = is_comtrade_header(table$header),
            read_faostat = is_faostat_header(table$header))
  if (any(fits) && (fits[["read_baci"]] || !table$found)) {
    raise_error("format", c(
      "The columns of {table$name} are those of a trade download, which needs its own preparation.",
      i = "Read it with {.fn {names(which(fits))[1]}}."
    ), call = reading$call)
  }
}

link_columns <- function(table, asked, reading) {
  keys <- header_key(table$header)
  named <- Filter(is.character, asked[names(link_layout)])
  positions <- rlang::rep_named(names(link_layout), NA_integer_)
  for (role in names(named)) positions[role] <- named_column(table, named[[role]], role, reading)
  for (role in names(link_layout)[vapply(asked[names(link_layout)], is.null, NA)]) {
    positions[role] <- usual_column(table, role, positions, reading)
  }
  if (anyDuplicated(positions, incomparables = NA) > 0) {
    raise_error("column", "One column cannot serve for two of {.arg {names(link_layout)}}.",
                call = reading$call)
  }
  free <- replace(keys, positions[!is.na(positions)], "")
  positions <- c(positions, other_layer = match(TRUE, free %in% target_layer_names),
                 year = match("year", free))
  check_unused_columns(table, positions, asked, reading)
  positions
}

named_column <- function(table, name, role, reading) {
  position <- match(name, table$header, match(header_key(name), header_key(table$header)))
  if (is.na(position)) {
    refuse_header(table, sprintf("column called \"%s\"", name),
                  sprintf("Give one of them as {.arg %s}.", role), reading)
  }
  position
}

usual_column <- function(table, role, taken, reading) {
  # Weights often carry their measure, as in "Value (USD)".
  header <- if (role == "weight") sub("[([].*", "", as_utf8(table$header)) else table$header
  keys <- replace(header_key(header), taken[!is.na(taken)], "")
  found <- which(keys == role)
  if (length(found) == 0) found <- which(keys %in% link_layout[[role]])
  if (length(found) > 1) {
    raise_error("column", c(
      "More than one column of {table$name} could be {.arg {role}}: {.val {table$header[found]}}.",
      i = "Name the right one with {.arg {role}}."
    ), call = reading$call)
  }
  if (length(found) == 0 && role %in% c("from", "to")) {
    refuse_header(table, "columns for the source and the target of a link",
                  "Name them with {.arg from} and {.arg to}, or add a header.", reading)
  }
  found[1]
}

# A layer or a weight under an unknown name must not be passed over in silence.
check_unused_columns <- function(table, positions, asked, reading) {
  used <- seq_along(table$header) %in% positions[names(positions) != "year"]
  unused <- setdiff(table$header[!used], "")
  lacking <- function(role) is.na(positions[[role]]) && is.null(asked[[role]]) && length(unused) > 0
  if (lacking("layer")) {
    refuse_header(table, "column for the layer",
                  "Name it with {.arg layer}, or make one layer with {.code layer = FALSE}.",
                  reading)
  }
  if (lacking("weight")) {
    remark(reading, sprintf(
      "Found no weights, so each row counts as 1. If they are in %s, name it with `weight`.",
      list_some(dQuote(unused, FALSE))
    ), "no_weights")
  }
}

# Spreadsheets run a cell that starts with = + - or @ as a formula, unless an apostrophe leads it.
guard_formulas <- function(names) {
  risky <- grepl("^'*[=+@-]", names) & !grepl("^[+-][0-9.]+$", names)
  replace(names, risky, paste0("'", names[risky]))
}

unguard_formulas <- function(names) {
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
