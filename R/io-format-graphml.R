# GraphML. Its links and their attributes are read as a table of links.

graphml_format <- function() {
  file_format(
    read_graphml, graphml_evidence, graphml_files, endings = ".graphml",
    takes = c("layer", "weight", "year", "panel"), holds = c("direction", "layer_names"),
    keeps_names = function(x) {
      has_no_empty_layer(x) && all(respell_numbers(x$layers, NULL) == x$layers)
    },
    forbids = not_xml
  )
}

not_xml <- list(pattern = "[\v\f\ufffe\uffff]", words = "a character that XML forbids")

graphml_evidence <- function(table, reading) {
  head <- rawToChar(table$text$head)
  if (grepl("(?s)^[^a-zA-Z0-9<]*(<[?!].*)?<(\\w+:)?graphml[\\s>]", head, perl = TRUE,
            useBytes = TRUE)) {
    "opening"
  }
}

read_graphml <- function(table, asked, reading) {
  document <- parse_xml(table$text, reading)
  if (length(find_elements(document, "//hyperedge")) > 0) {
    raise_error("format", "{.file {table$name}} has hyperedges, which a multiplex cannot hold.",
                call = reading$call)
  }
  nodes <- graphml_nodes(document, table$name, reading)
  links <- graphml_links(document, nodes, table$name, reading)
  asked[c("from", "to")] <- c("from", "to")
  frame <- utils::modifyList(frame_table(links, function(header) TRUE), list(
    name = table$name, one_layer = TRUE,
    place = place_in_file(table$name, seq_len(nrow(links)), "edge")
  ))
  content <- read_link_table(frame, asked, reading)
  flags <- nodes$attributes[intersect(c("type", "bipartite"), names(nodes$attributes))]
  side <- Position(function(column) !is.character(column) && setequal(column, 0:1), flags)
  if (!is.na(side)) content$sides <- flags[[side]] == 1
  c(content, list(nodes = nodes$names,
                  node_attributes = attribute_table(nodes$names, nodes$attributes)))
}

# Entities are not expanded, and nothing is fetched.
parse_xml <- function(text, reading) {
  check_suggested("xml2", "read a GraphML file", reading$call)
  check_memory(40 * file.size(text$path), paste("Reading", text$name),
               "Save its links as a CSV file.", reading$call)
  bytes <- read_bytes(text$path)
  # A file that was converted still declares its old encoding.
  encoding <- if (validUTF8(rawToChar(bytes))) "UTF-8" else ""
  if (length(grepRaw("<!ENTITY", bytes, fixed = TRUE)) > 0) {
    raise_error("format", "{.file {text$name}} declares XML entities, which are not read.",
                call = reading$call)
  }
  parse <- function() suppressWarnings(xml2::read_xml(bytes, encoding, options = "NONET"))
  tryCatch(parse(), error = function(error) {
    raise_error("damaged_file", c("{.file {text$name}} is not well-formed XML.",
                                  i = "{strtrim(as_utf8(conditionMessage(error)), 200)}"),
                call = reading$call)
  })
}

# Finds elements whatever their namespace.
find_elements <- function(document, path) {
  xml2::xml_find_all(document, gsub("([a-z]+)", "*[local-name()='\\1']", path), character())
}

# The text of each attribute of the `elements` that `path` finds, with its `type`.
graphml_data <- function(document, elements, path, domain, reading) {
  keys <- find_elements(document, "/graphml/key")
  keys <- keys[xml2::xml_attr(keys, "for") %in% c(domain, "all", NA)]
  check_memory(24 * as.double(length(keys)) * length(elements),
               sprintf("%s of %s", count_of(length(keys), "attribute"),
                       count_of(length(elements), domain)),
               "Save the file with fewer attributes.", reading$call)
  ids <- xml2::xml_attr(keys, "id")
  names <- xml2::xml_attr(keys, "attr.name")
  # yEd keeps its labels among the graphics.
  names[xml2::xml_attr(keys, "yfiles.type") %in% paste0(domain, "graphics")] <- "label"
  data <- find_elements(document, paste0(path, "/*"))
  owner <- rep(seq_along(elements), if (length(elements) > 0) xml2::xml_length(elements))
  # An element that holds a graph comes before that graph's own elements, but its data may not.
  if (length(find_elements(document, paste0(path, "/graph"))) > 0) {
    owner <- match(sub("/[^/]*$", "", xml2::xml_path(data)), xml2::xml_path(elements))
  }
  key <- xml2::xml_attr(data, "key")
  text <- xml2::xml_text(data)
  types <- xml2::xml_attr(keys, "attr.type", default = "string")
  # networkx gives an attribute a key for each type that its values have.
  names <- as.character(ifelse(is.na(names), ids, names))
  columns <- lapply(split(seq_along(keys), factor(names, unique(names))), function(same) {
    default <- xml2::xml_text(find_elements(keys[same], "./default"))[1]
    own <- which(key %in% ids[same])
    structure(replace(rep(default, length(elements)), owner[own], text[own]),
              type = if ("string" %in% types[same]) "string" else types[same[1]])
  })
  Filter(function(column) any(!is.na(column) & grepl("\\S", column)), columns)
}

# igraph and Gephi number the nodes, and keep their names as an attribute.
graphml_nodes <- function(document, name, reading) {
  elements <- find_elements(document, "//graph/node")
  ids <- xml2::xml_attr(elements, "id")
  place <- place_in_file(name, seq_along(ids), "node")
  check_field_lengths(ids, place, reading)
  if (anyNA(ids)) {
    raise_error("missing_name", "There is no id in {place(match(NA, ids))}.", call = reading$call)
  }
  first <- !duplicated(ids)
  data <- graphml_data(document, elements, "//graph/node", "node", reading)
  columns <- lapply(data, function(text) {
    type <- attr(text, "type")
    if (type != "boolean") return(attribute_values(text[first], type != "string"))
    match(tolower(trim_blanks(text[first])), c("true", "1", "false", "0")) < 3
  })
  ids <- ids[first]
  naming <- if (all(grepl("^n?[0-9]+(::n[0-9]+)*$", ids))) {
    Find(function(key) key == "name" || !anyDuplicated(data[[key]][first]),
         intersect(c("name", "label"), names(data)))
  }
  names <- if (is.null(naming)) ids else check_field_lengths(data[[naming]][first], place, reading)
  list(ids = ids, names = distinct_names(trim_blanks(names), ids, reading),
       attributes = columns[setdiff(names(columns), naming)])
}

graphml_links <- function(document, nodes, name, reading) {
  edges <- find_elements(document, "//graph/edge")
  if (length(edges) == 0) {
    raise_error("no_links", "{.file {name}} has no edge.", call = reading$call)
  }
  ends <- lapply(c(from = "source", to = "target"), function(end) {
    ids <- xml2::xml_attr(edges, end)
    stray <- match(FALSE, ids %in% nodes$ids)
    if (!is.na(stray)) {
      raise_error("unknown_name", "The {end} of edge {stray} in {.file {name}},
                                   {.val {strtrim(ids[stray], 50)}}, is none of its nodes.",
                  call = reading$call)
    }
    nodes$names[match(ids, nodes$ids)]
  })
  data <- lapply(graphml_data(document, edges, "//graph/edge", "edge", reading), as.vector)
  data <- data[!header_key(names(data)) %in% c("from", "to", "directed", "id", "edgeid")]
  # Gephi leaves out a weight of 1.
  weight <- which(header_key(names(data)) == "weight")
  data[weight] <- lapply(data[weight], function(text) replace(text, is.na(text), "1"))
  graphs <- find_elements(document, "/graphml/graph")
  graph <- rep(seq_along(graphs), vapply(graphs, function(graph) {
    xml2::xml_find_num(graph, "count(.//*[local-name()='graph']/*[local-name()='edge'] |
                                     ./*[local-name()='edge'])", character())
  }, 1))[seq_along(edges)]
  if (length(graphs) > 1 && !any(header_key(names(data)) %in% link_layout$layer)) {
    data$layer <- distinct_names(xml2::xml_attr(graphs, "id"), seq_along(graphs), reading)[graph]
  }
  stated <- xml2::xml_attr(edges, "directed")
  directed <- ifelse(is.na(stated), !xml2::xml_attr(graphs, "edgedefault")[graph] %in% "undirected",
                     stated %in% c("true", "1"))
  if (all(data[["direction"]] %in% c("directed", "undirected", "", NA))) {
    directed[data[["direction"]] %in% "undirected"] <- FALSE
    data$direction <- NULL
  }
  list2DF(c(ends, list(directed = directed), data))
}

escape_xml <- function(text) {
  escapes <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "\n" = "&#10;",
               "\r" = "&#13;", "\t" = "&#9;")
  for (plain in names(escapes)) text <- gsub(plain, escapes[[plain]], text, fixed = TRUE)
  text
}

# igraph passes over an edge's own `directed`. So beside directed layers, undirected links are
# written both ways, and an attribute marks them.
graphml_files <- function(x, path, call) {
  key <- function(id, domain, name, type) {
    sprintf("<key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>", id, domain,
            escape_xml(name), type)
  }
  data_tag <- function(id, text) {
    ifelse(is.na(text), "", sprintf("<data key=\"%s\">%s</data>", id, escape_xml(text)))
  }
  columns <- as.list(x$node_attributes)[names(writable_attributes(x, not_xml))]
  columns <- c(list(name = x$nodes), if (!is.null(x$sides)) list(type = x$sides), columns)
  types <- vapply(columns, function(column) {
    if (is.logical(column)) "boolean" else if (is.numeric(column)) "double" else "string"
  }, "")
  ids <- paste0("v", seq_along(columns))
  texts <- lapply(columns, function(column) {
    if (is.logical(column)) c("false", "true")[column + 1] else attribute_text(column)
  })
  by_layer <- paste0(data_tag("layer", x$layers),
                     data_tag("direction", ifelse(mirrored_layers(x), "undirected", NA)))
  rlang::set_names(list(c(
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>",
    "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">",
    key(ids, "node", make.unique(names(columns), "_"), types),
    key("layer", "edge", "layer", "string"),
    if (x$weighted) key("weight", "edge", "weight", "double"),
    if (any(mirrored_layers(x))) key("direction", "edge", "direction", "string"),
    sprintf("<graph edgedefault=\"%s\">", if (x$directed) "directed" else "undirected"),
    sprintf("<node id=\"n%d\">%s</node>", seq_along(x$nodes),
            do.call(paste0, unname(Map(data_tag, ids, texts)))),
    sprintf("<edge source=\"n%d\" target=\"n%d\">%s%s</edge>", x$from, x$to,
            by_layer[link_layers(x)],
            if (x$weighted) sprintf("<data key=\"weight\">%s</data>", weight_text(x)) else ""),
    "</graph>", "</graphml>"
  )), path)
}
