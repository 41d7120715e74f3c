# The format of the multinet package.

mpx_format <- function() {
  file_format(
    read_mpx, mpx_evidence, mpx_files, endings = ".mpx", takes = "weight",
    holds = c("direction", "layer_names"),
    forbids = list(pattern = "[,\"\r\n]|^(#|--)",
                   words = "a comma, a quotation mark or a line break, or start with # or --")
  )
}

mpx_evidence <- function(table, reading) {
  marked <- any(head_marks(table$text) %in% paste0("#", mpx_sections))
  if (marked || grepl("\\.mpx$", table$text$source$key)) "mark"
}

mpx_sections <- c("VERSION", "TYPE", "LAYERS", "ACTORS", "VERTICES", "NODES", "EDGES",
                  "ACTOR ATTRIBUTES", "VERTEX ATTRIBUTES", "NODE ATTRIBUTES", "EDGE ATTRIBUTES")

read_mpx <- function(table, asked, reading) {
  text <- table$text
  weight <- asked$weight
  under <- mpx_parts(drop_comments(read_records(text, ",", reading), "^--"), reading)
  field <- function(records, k) trim_blanks(record_field(records, k, reading))
  general <- any(tolower(field(under("TYPE"), 1)) == "multilayer")
  declared <- mpx_layers(under("LAYERS"), general, reading)
  edges <- under("EDGES")
  roles <- if (general) c("from", "layer", "to", "other_layer") else c("from", "to", "layer")
  check_widths(edges, edges$widths >= length(roles), paste("at least", length(roles)), reading)
  rows <- lapply(rlang::set_names(seq_along(roles), roles), field, records = edges)
  within <- rows$layer == (rows$other_layer %||% rows$layer)
  edges <- keep_records(edges, within)
  rows <- lapply(rows[c("layer", "from", "to")], `[`, within)
  rows$weight <- mpx_weights(edges, rows$layer, length(roles),
                             mpx_attributes(under("EDGE ATTRIBUTES"), reading), weight, reading)

  vertices <- under("VERTICES", "NODES")
  check_widths(vertices, vertices$widths >= 2, "at least 2", reading)
  others <- sort(unique(c(field(vertices, 1), rows$from, rows$to)), method = "radix")
  layers <- setdiff(c(names(declared), field(vertices, 2), rows$layer), "")
  list(rows = rows, place = record_place(edges), layers = layers,
       nodes = setdiff(c(field(under("ACTORS"), 1), others), ""),
       directed = layers %in% names(which(declared)), interlayer_links = sum(!within))
}

# A function that gives the records under some sections.
mpx_parts <- function(records, reading) {
  marks <- starts_with_mark(records, "^#") & records$widths == 1
  names <- toupper(trim_blanks(substring(as_utf8(raw_field(records, 1)[marks]), 2)))
  split_sections(records, marks, names, mpx_sections, "EDGES", "the mpx format",
                 "A comment starts with {.code --}.", reading)
}

# Whether each declared layer is directed, by name.
mpx_layers <- function(records, general, reading) {
  kinds <- c("DIRECTED", "UNDIRECTED")
  field <- function(k) record_field(records, k, reading)
  paired <- general & !toupper(field(2)) %in% kinds
  kind <- toupper(field(2 + paired))
  bad <- match(FALSE, kind %in% kinds)
  if (!is.na(bad)) {
    raise_error("format", "The layer in {record_place(records)(bad)} must be DIRECTED or UNDIRECTED,
                           not {.val {kind[bad]}}.", call = reading$call)
  }
  rlang::set_names(kind == "DIRECTED", field(1))[!paired | field(1) == field(2)]
}

# `layer` is NA for an attribute of all layers.
mpx_attributes <- function(records, reading) {
  check_widths(records, records$widths %in% 2:3, "2 or 3", reading)
  list(layer = replace(record_field(records, 1, reading), records$widths == 2, NA),
       name = record_field(records, records$widths - 1, reading))
}

# A link's own attributes come first, then those of all layers. A layer that lacks the attribute
# has weights of 1.
mpx_weights <- function(edges, layer, n_fixed, attributes, weight, reading) {
  layers <- unique(layer)
  own <- split(attributes$name, factor(attributes$layer, layers))
  names <- lapply(own, c, attributes$name[is.na(attributes$layer)])
  widths <- (n_fixed + lengths(names))[match(layer, layers)]
  fits <- edges$widths == widths
  check_widths(edges, fits, widths[match(FALSE, fits)], reading)
  chosen <- weight_attribute(attributes$name, weight, reading)
  if (is.null(chosen)) return(NULL)
  position <- n_fixed + vapply(names, match, 1L, x = chosen)[match(layer, layers)]
  text <- ifelse(is.na(position), "1",
                 record_field(edges, pmax(position, 1, na.rm = TRUE), reading))
  as_weights(text, record_place(edges), reading$call)
}

mpx_files <- function(x, path, call) {
  isolated <- isolated_nodes(x)
  links <- paste(x$nodes[x$from], x$nodes[x$to], x$layers[link_layers(x)], sep = ",")
  rlang::set_names(list(c(
    "#TYPE", "multiplex", "",
    "#LAYERS", paste0(x$layers, if (x$directed) ",DIRECTED" else ",UNDIRECTED"), "",
    if (x$weighted) c("#EDGE ATTRIBUTES", paste0(x$layers, ",weight,numeric"), ""),
    "#ACTORS", x$nodes, "",
    # multinet refuses an actor that is in no layer.
    if (length(isolated) > 0) c("#VERTICES", paste0(isolated, ",", x$layers[1]), ""),
    "#EDGES", if (x$weighted) paste(links, weight_text(x), sep = ",") else links
  )), path)
}
