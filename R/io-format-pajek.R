# Pajek's networks and projects. Each numbered relation, or each network of a project, is a layer.

pajek_format <- function() {
  file_format(read_pajek, pajek_evidence, pajek_files, endings = ".paj",
              holds = c("direction", "layer_names"), forbids = no_quotes)
}

# "*Links" is Infomap's word for links that may or may not have a direction.
pajek_link_marks <- c("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix", "*links")

pajek_value_marks <- c("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

pajek_evidence <- function(table, reading) {
  if (first_star_mark(table$text) %in% c("*network", pajek_link_marks, pajek_value_marks)) "mark"
}

read_pajek <- function(table, asked, reading) {
  records <- drop_comments(read_records(table$text, " ", reading), "^[%#]")
  sections <- pajek_sections(records, table$text, reading)
  kinds <- section_kinds(sections)
  titled <- kinds %in% c("*network", pajek_value_marks)
  untitled <- kinds == "*vertices" & !c(FALSE, utils::head(titled, -1))
  blocks <- split(sections, cumsum(titled | untitled))
  are_values <- vapply(blocks, function(block) block[[1]]$kind %in% pajek_value_marks, NA)
  if (all(are_values)) {
    raise_error("no_links", "{.file {table$name}} holds no network.", call = reading$call)
  }
  owner <- pmax(cumsum(!are_values), 1)
  networks <- Map(function(block, k) {
    pajek_network(block, blocks[are_values & owner == k], table$text, reading)
  }, blocks[!are_values], seq_len(sum(!are_values)))
  if (length(networks) == 1) return(networks[[1]])
  titles <- vapply(blocks[!are_values], pajek_title, "")
  stack_parts(networks, distinct_names(titles, seq_along(titles), reading), reading)
}

# Each section has its `kind`, the `rest` of its first line, that line as a `mark`, and its `body`.
pajek_sections <- function(records, text, reading) {
  marks <- starts_with_mark(records, "^\\*")
  if (!isTRUE(marks[1])) {
    raise_error("format", "{.file {records$name}} must start with {.code *Vertices} or
                           {.code *Network}, to be a Pajek file.", call = reading$call)
  }
  lines <- decode_text(vapply(which(marks), joined_fields, "", records = records),
                       record_place(keep_records(records, marks)), reading)
  kinds <- tolower(sub("^(\\*[A-Za-z]*).*", "\\1", lines))
  claimed_nodes(keep_records(records, which(marks)[kinds == "*vertices"]), text, reading)
  split_sections(records, marks, kinds,
                 c("*network", "*vertices", pajek_link_marks, pajek_value_marks), "",
                 "Pajek's format", "Links belong under {.code *Arcs} or {.code *Edges}.", reading)
  unname(Map(function(kind, line, rows) {
    list(kind = kind, rest = trim_blanks(substring(line, nchar(kind) + 1)),
         mark = keep_records(records, rows[1]), body = own_fields(keep_records(records, rows[-1])))
  }, kinds, lines, split(seq_along(marks), cumsum(marks))))
}

section_kinds <- function(sections) vapply(sections, `[[`, "", "kind")

pajek_title <- function(block) {
  if (block[[1]]$kind == "*vertices") "" else sub("\\.(net|mat|clu|vec)$", "", block[[1]]$rest)
}

pajek_network <- function(block, value_blocks, text, reading) {
  kinds <- section_kinds(block)
  vertices <- match("*vertices", kinds)
  nodes <- if (!is.na(vertices)) pajek_nodes(block[[vertices]], text, reading)
  nodes$attributes <- c(nodes$attributes, pajek_values(value_blocks, length(nodes$ids)))
  sections <- block[kinds %in% pajek_link_marks]
  if (length(sections) == 0) {
    raise_error("no_links", "The network in {record_place(block[[1]]$mark)(1)} has no links.",
                call = reading$call)
  }
  rows <- bind_rows(lapply(sections, pajek_links, nodes, reading))
  content <- numbered_content(rows, if (!is.null(nodes$ids)) nodes,
                              pajek_layers(sections, rows$columns$layer, reading), reading)
  content$sides <- nodes$sides
  content$silent_on_direction <- "*links" %in% kinds
  with_link_directions(content, rows$columns$undirected)
}

# A second count, as in "*Vertices 32 18", is that of the first side.
pajek_nodes <- function(section, text, reading) {
  vertices <- section$body
  check_widths(vertices, starts_with_mark(vertices, "^[0-9]+$"), "an id and a name", reading)
  listed <- record_field(vertices, 1, reading)
  id_table(listed, listed, vertices, reading)
  ids <- as.character(seq_len(claimed_nodes(section$mark, text, reading)))
  if (!all(listed %in% ids)) ids <- listed
  if (length(ids) == 0) return(NULL)
  line <- match(ids, listed)
  first_side <- suppressWarnings(as.double(raw_field(section$mark, 3)))
  names <- distinct_names(trim_blanks(record_field(vertices, 2, reading))[line], ids, reading)
  list(ids = ids, names = names, file = "the list of vertices",
       sides = if (isTRUE(first_side > 0)) seq_along(ids) > first_side,
       attributes = lapply(pajek_coordinates(vertices), `[`, line))
}

pajek_coordinates <- function(vertices) {
  columns <- list()
  for (axis in c("x", "y", "z")) {
    values <- suppressWarnings(as.double(as_utf8(raw_field(vertices, 3 + length(columns)))))
    if (all(is.na(values))) break
    columns[[axis]] <- values
  }
  columns
}

# The partitions and vectors that have a value for each of `n` nodes.
pajek_values <- function(blocks, n) {
  blocks <- Filter(function(block) block[[1]]$kind %in% c("*partition", "*vector"), blocks)
  columns <- lapply(blocks, function(block) {
    attribute_values(record_tokens(block[[length(block)]]$body)$values, TRUE)
  })
  rlang::set_names(columns, vapply(blocks, pajek_title, ""))[lengths(columns) == n]
}

# The number and the name in a mark such as `*Arcs :2 "advice"`, or NAs.
pajek_relation <- function(section) {
  regmatches(section$rest, regexec("^: *([0-9]+) *(.*)$", section$rest))[[1]][2:3]
}

pajek_layers <- function(sections, used, reading) {
  relations <- vapply(sections, pajek_relation, character(2))
  ids <- setdiff(c(relations[1, ], used, if (length(used) == 0) "layer"), NA)
  named <- which(relations[2, ] != "")
  names <- relations[2, named][match(ids, relations[1, named])]
  list(ids = ids, names = distinct_names(names, ids, reading), file = "the relations")
}

pajek_links <- function(section, nodes, reading) {
  records <- cut_comments(section$body)
  relation <- pajek_relation(section)[1]
  layer <- rep(if (is.na(relation)) "layer" else relation, length(records$lines))
  # A line may name its own relation, as in "2: 1 3".
  own <- starts_with_mark(records, "^[0-9]+:$") & records$widths > 1
  layer[own] <- sub(":", "", raw_field(records, 1)[own], fixed = TRUE)
  records$starts <- records$starts + own
  records$widths <- records$widths - own
  if (is.na(relation) && section$kind %in% c("*arcs", "*edges")) {
    layer <- data.table::fcoalesce(pajek_link_layers(records, reading), layer)
  }
  rows <- switch(section$kind,
    "*matrix" = pajek_matrix(records, nodes, reading),
    "*arcslist" = ,
    "*edgeslist" = neighbour_rows(records, reading),
    pajek_pairs(records, reading)
  )
  two_mode_matrix <- section$kind == "*matrix" && !is.null(nodes$sides)
  rows$columns$layer <- layer[rows$columns$record]
  rows$columns$undirected <- rep(startsWith(section$kind, "*edges") || two_mode_matrix,
                                 length(rows$columns$record))
  rows
}

# networkx writes a link's attributes after its weight, as in `1 2 3.0 layer advice`. Pajek's own
# labels may tell layers too, or anything else.
pajek_link_layers <- function(records, reading) {
  records$widths[records$widths < 5] <- 0L
  tokens <- record_tokens(records)
  position <- sequence(records$widths)
  is_key <- position > 3 & position %% 2 == 0 & position < records$widths[tokens$record]
  keys <- replace(character(length(is_key)), is_key, tolower(as_utf8(tokens$values[is_key])))
  if (length(unique(tokens$values[which(keys == "l") + 1])) > 1) {
    remark(reading, "Passed over the links' labels. To be layers, they must be numbered relations.",
           "no_layers")
  }
  at <- which(keys %in% c("layer", "relation"))
  found <- keep_tokens(tokens, at + 1)
  replace(rep(NA_character_, length(records$lines)), found$record,
          decode_text(found$values, found$place, reading))
}

# After its weight, or in its place, a line may say how to draw the link and when it was there.
pajek_pairs <- function(records, reading) {
  drawing <- "^(w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|[hak][12])$|^\\["
  if (any(grepl("^\\[", raw_field(records, records$widths), useBytes = TRUE))) {
    remark(reading, "Added up links of all times, which the file has in brackets.", "added_up")
  }
  unweighted <- grepl(drawing, raw_field(records, 3), ignore.case = TRUE, useBytes = TRUE)
  drawn <- grepl("^[A-Za-z[]", raw_field(records, 4), useBytes = TRUE)
  records$widths[drawn] <- 3L
  records$widths[unweighted] <- 2L
  pair_rows(records, reading)
}

pajek_matrix <- function(records, nodes, reading) {
  sides <- nodes$sides
  cell_rows(record_tokens(records), if (is.null(sides)) nodes$ids else nodes$ids[!sides],
            if (is.null(sides)) nodes$ids else nodes$ids[sides], reading)
}

pajek_files <- function(x, path, call) {
  marks <- sprintf("%s :%d \"%s\"", ifelse(layer_directed(x), "*Arcs", "*Edges"),
                   seq_along(x$layers), x$layers)
  x <- links_once(x)
  if (!is.null(x$sides)) x <- renumber_nodes(x, order(x$sides))
  count <- paste("*Vertices", length(x$nodes))
  # Only a project has room for values, and only for numbers.
  project <- endsWith(file_key(path), ".paj")
  values <- Filter(function(column) project && is.numeric(column) && all(is.finite(column)),
                   as.list(x$node_attributes)[names(writable_attributes(x, no_quotes))])
  rlang::set_names(list(c(
    if (project) "*Network multiplex",
    if (is.null(x$sides)) count else paste(count, sum(!x$sides)),
    paste(seq_along(x$nodes), quote_words(x$nodes, always = TRUE)),
    under_marks(marks, paste(x$from, x$to, weight_text(x)), link_layers(x)),
    unlist(Map(function(name, column) {
      c(paste(if (is.integer(column)) "*Partition" else "*Vector", name), count, as_names(column))
    }, names(values), values), use.names = FALSE)
  )), path)
}
