# What a format has no place for goes in FILE.meta, a CSV of fields and values. Other tools never
# see it, and FILE's checksum ties the two together.

meta_header <- "multirecip field,value"

meta_path <- function(path) paste0(path, ".meta")

needs_meta <- function(x, entry) {
  any(x$unit != 1, x$simulated, !is.null(x$labels), !is.null(x$notes[["measure"]]),
      x$weighted != any(x$weight > 1), !all(layer_directed(x)) & !"direction" %in% entry$holds,
      !is.null(x$node_attributes), !is.null(x$sides), !entry$keeps_names(x))
}

meta_lines <- function(x, format, checksum) {
  values <- list(
    format_version = current_format_version, md5 = checksum, format = format, directed = x$directed,
    weighted = x$weighted, simulated = x$simulated, unit = as_names(x$unit),
    measure = x$notes[["measure"]], node = x$nodes, layer = x$layers, label = x$labels,
    undirected = x$undirected, side = x$sides
  )
  values <- c(values, attribute_fields(x$node_attributes))
  text <- unlist(lapply(values, as.character), use.names = FALSE)
  c(meta_header, paste0(rep(names(values), lengths(values)), ",", quote_cells(text, ",")))
}

is_meta_file <- function(path) {
  utils::file_test("-f", path) && file.access(path, 4) == 0 &&
    starts_with_bytes(read_bytes(path, nchar(meta_header)), charToRaw(meta_header))
}

read_meta <- function(source, reading) {
  found <- source_called(source, meta_path(source$name), reading)
  path <- if (!is.null(found)) extract_source(found, reading)
  if (is.null(path) || !is_meta_file(path)) return(NULL)
  text <- open_text(found, reading, path)
  records <- read_records(text, ",", reading, strict_quotes = TRUE, skip = 1)
  check_widths(records, records$widths == 2, 2, reading)
  values <- split(unguard_formulas(as_utf8(raw_field(records, 2))),
                  record_field(records, 1, reading))
  stored <- if (is.null(source$member)) source$path else
    extract_member(source$path, source$member, reading)
  if (!identical(values[["md5"]], unname(tools::md5sum(stored)))) {
    remark(reading, sprintf(
      "Passed over %s, with the direction, unit and names in it: %s has changed since.", found$name,
      source$name
    ), "stale_meta")
    return(NULL)
  }
  parse_meta(values, found$name, reading)
}

parse_meta <- function(values, name, reading) {
  number <- function(field) suppressWarnings(as.double(values[[field]]))
  flags <- lapply(rlang::set_names(c("directed", "weighted", "simulated")),
                  function(field) as.logical(values[[field]]))
  meta <- c(flags, list(
    format_version = number("format_version"), format = values[["format"]], unit = number("unit"),
    measure = values[["measure"]], nodes = values[["node"]], layers = values[["layer"]],
    labels = values[["label"]], undirected = as.logical(values[["undirected"]]),
    sides = as.logical(values[["side"]]), attributes = parse_attribute_fields(values)
  ))
  sound <- all(vapply(flags, rlang::is_bool, NA),
               rlang::is_string(meta$format, names(written_formats())),
               is_number(meta$unit), meta$unit > 0, is_number(meta$format_version),
               length(meta$nodes) > 1, length(meta$layers) > 0,
               length(meta$labels) %in% c(0, length(meta$layers)),
               length(meta$undirected) %in% c(0, length(meta$layers)),
               length(meta$sides) %in% c(0, length(meta$nodes)),
               lengths(meta$attributes) == length(meta$nodes),
               !anyNA(c(meta$undirected, meta$sides)))
  if (!sound) refuse_archive(name, reading)
  check_version(structure(meta, class = "file"), reading$call)
}

apply_meta <- function(content, meta) {
  if (is.null(meta)) return(content)
  if (!"layer_names" %in% file_formats()[[meta$format]]$holds && is.factor(content$rows$layer)) {
    numbers <- match(as.character(content$rows$layer), seq_along(meta$layers))
    content$rows$layer <- meta$layers[numbers]
  }
  directed <- if (length(meta$undirected) > 0) !meta$undirected else meta$directed
  content[c("nodes", "layers", "directed", "silent_on_direction", "meta")] <-
    list(meta$nodes, meta$layers, directed, FALSE, meta)
  content$sides <- if (length(meta$sides) > 0) meta$sides
  content$node_attributes <- attribute_table(meta$nodes, meta$attributes)
  content$labels <- if (!is.null(meta$labels)) rlang::set_names(meta$labels, meta$layers)
  content
}
