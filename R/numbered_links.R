# What CoMuNe, muxViz and Infomap share: lines of ids, and tables that give the ids names.

# Blanks, unless commas or semicolons split the lines at least as finely.
separator_of_numbers <- function(text) {
  separators <- c(",", ";", " ")
  widths <- vapply(separators, function(separator) {
    most_common(drop_comments(split_bytes(text$head, separator))$widths)
  }, 1L)
  separators[if (max(widths) == 1) 3 else which.max(widths)]
}

drop_comments <- function(records, mark = "^#") {
  keep_records(records, !starts_with_mark(records, mark))
}

head_of_numbers <- function(text) drop_comments(split_bytes(text$head, separator_of_numbers(text)))

read_numbers <- function(text, reading) {
  records <- drop_comments(read_records(text, separator_of_numbers(text), reading))
  if (length(records$lines) > 1 && starts_with_mark(records, "^[0-9]+$")[2] &&
        !any(grepl("^[0-9.]+$", record_fields(records, 1)))) {
    remark(reading, sprintf("Took %s as a header.", record_place(records)(1)))
    records <- keep_records(records, -1)
  }
  records
}

# Cuts each record at a field that opens a comment.
cut_comments <- function(records) {
  opens <- which(startsWith(records$fields, "#"))
  row <- findInterval(opens - 1, records$starts)
  width <- (opens - 1 - records$starts[pmax(row, 1)])
  cut <- rev(which(row > 0 & width < records$widths[pmax(row, 1)]))
  records$widths[row[cut]] <- as.integer(width[cut])
  records
}

# `roles` names the fields of a line; a weight may follow them, on every line or on none.
numbered_rows <- function(records, roles, reading) {
  records <- cut_comments(records)
  allowed <- length(roles) + 0:1
  width <- allowed[which.max(c(sum(records$widths == allowed[1]) - 0.5,
                               sum(records$widths == allowed[2])))]
  check_widths(records, records$widths == width,
               if (any(records$widths == width)) width else paste(allowed, collapse = " or "),
               reading)
  roles <- c(roles, "weight")[seq_len(width)]
  rows <- list(columns = lapply(rlang::set_names(seq_along(roles), roles), record_field,
                                records = records, reading = reading),
               place = record_place(records), point_is_decimal = TRUE)
  rows$columns$weight <- table_weights(rows, "weight", reading) %||% rep(1, length(records$lines))
  rows
}

# Stacks tables that have the same roles.
bind_rows <- function(parts) {
  if (length(parts) == 1) return(parts[[1]])
  sizes <- vapply(parts, function(part) length(part$columns[[1]]), 1L)
  starts <- cumsum(sizes) - sizes
  places <- lapply(parts, `[[`, "place")
  roles <- rlang::set_names(names(parts[[1]]$columns))
  list(
    columns = lapply(roles, function(role) {
      unlist(lapply(parts, function(part) part$columns[[role]]), use.names = FALSE)
    }),
    place = function(row) {
      part <- findInterval(row - 1, starts)
      places[[part]](row - starts[part])
    }
  )
}

# NAME_nodes.txt and its like, beside NAME_multiplex.edges or NAME.edges.
companion <- function(source, ending, reading) {
  stems <- c(file_stem(source$name), sub("\\.[^.]*$", "", drop_packing(source$name)))
  for (stem in unique(stems)) {
    found <- source_called(source, paste0(stem, "_", ending, ".txt"), reading)
    if (!is.null(found)) return(found)
  }
  NULL
}

drop_packing <- function(name) sub("\\.(gz|bz2|xz)$", "", name, ignore.case = TRUE)

file_stem <- function(name) {
  sub("(_multiplex\\.edges|_config\\.txt|\\.[^./\\\\]*)$", "", drop_packing(name),
      ignore.case = TRUE)
}

# The `ids` in a table such as "nodeID nodeLabel", and their `names`.
read_id_table <- function(source, reading) {
  if (is.null(source)) return(NULL)
  text <- open_text(source, reading)
  first <- split_bytes(text$head, " ")
  separator <- if (isTRUE(first$widths[1] > 1)) " " else separator_of_numbers(text)
  records <- drop_comments(read_records(text, separator, reading))
  header <- c("id", "label")
  if (isFALSE(starts_with_mark(records, "^[0-9]+$")[1])) {
    header <- sub("^(node|layer)", "", header_key(record_fields(records, 1)))
    records <- keep_records(records, -1)
  }
  label <- match(TRUE, header %in% c("label", "name"))
  ids <- if ("id" %in% header || is.na(label)) {
    record_field(records, match("id", header, 1), reading)
  } else {
    as.character(seq_along(records$lines))
  }
  id_table(ids, if (is.na(label)) ids else label_field(records, label, length(header), reading),
           records, reading)
}

# A last column of labels may hold blanks without quotation marks.
label_field <- function(records, position, width, reading) {
  last <- position == width
  check_widths(records, records$widths == width | (last & records$widths > width), width, reading)
  labels <- raw_field(records, position)
  long <- which(records$widths > width)
  labels[long] <- vapply(long, function(row) {
    paste(records$fields[records$starts[row] + position:records$widths[row]], collapse = " ")
  }, "")
  decode_text(labels, record_place(records), reading)
}

id_table <- function(ids, names, records, reading) {
  bad <- match(TRUE, is.na(ids) | duplicated(ids))
  if (!is.na(bad)) {
    raise_error("repeated_name",
                "The id in {record_place(records)(bad)} is missing or comes twice.",
                call = reading$call)
  }
  list(ids = ids, names = distinct_names(trim_blanks(names), ids, reading), file = records$name)
}

# Ids that have no table name themselves, in the order of their numbers.
self_named <- function(ids) {
  ids <- unique(respell_numbers(unique(ids), NULL))
  ids <- ids[order(suppressWarnings(as.double(ids)), ids, method = "radix")]
  list(ids = ids, names = ids)
}

# The names of a column of ids, as a factor. muxViz lets links use the labels themselves.
name_ids <- function(ids, table, noun, place, reading) {
  found <- distinct_values(ids)
  values <- respell_numbers(found$values, table$ids)
  position <- match(values, table$ids)
  if (all(values %in% table$names) && anyNA(position)) position <- match(values, table$names)
  numbered <- grepl("^[0-9]", values)
  odd <- is.null(table$file) & mean(numbered) > 0.5 & is.na(suppressWarnings(as.double(values)))
  stray <- match(TRUE, is.na(position) | odd)
  if (!is.na(stray)) {
    raise_error("unknown_name", c(
      "The {noun} {.val {values[stray]}} in {place(match(stray, found$codes))} is
       not {if (is.null(table$file)) 'a number, as the others are' else paste('in', table$file)}.",
      i = "Mend the line, and check that {.arg format} is right."
    ), call = reading$call)
  }
  structure(position[found$codes], levels = table$names, class = "factor")
}

numbered_content <- function(rows, nodes, layers, reading, interlayer_links = 0) {
  columns <- rows$columns
  nodes <- nodes %||% self_named(c(columns$from, columns$to))
  layers <- layers %||% self_named(c(columns$layer, columns$other_layer))
  tables <- list(layer = layers, other_layer = layers, from = nodes, to = nodes)
  for (role in intersect(names(tables), names(columns))) {
    noun <- if (role %in% c("from", "to")) "node" else "layer"
    rows$columns[[role]] <- name_ids(columns[[role]], tables[[role]], noun, rows$place, reading)
  }
  within <- unclass(rows$columns$layer) == unclass(rows$columns$other_layer %||% rows$columns$layer)
  rows <- keep_rows(rows, within)
  if (!any(within) && length(within) > 0) {
    raise_error("no_links", c(
      "Every link runs between layers, so none is left.",
      i = "Check that {.arg format} is right."
    ), call = reading$call)
  }
  list(rows = rows$columns[c("layer", "from", "to", "weight")], place = rows$place,
       nodes = nodes$names, layers = layers$names, silent_on_direction = TRUE,
       interlayer_links = interlayer_links + sum(!within))
}

# The lines of a table of ids and names.
id_table_lines <- function(names, header, format, call) {
  c(header, paste(seq_along(names), quote_words(names, format, call)))
}

quote_words <- function(names, format, call, always = FALSE) {
  refuse_names(names, "[\"\r\n]", "a quotation mark or a line break", format, call)
  ifelse(always | grepl("[[:space:]#']", names), paste0("\"", names, "\""), names)
}
