#' Make a multiplex from a table of links
#'
#' A multiplex is one set of nodes with several layers of links: countries that trade many
#' products, or people tied by work and by friendship.
#'
#' Repeated rows add up. Each sum is then divided by `unit` and rounded, because the weighted null
#' model counts whole units. Self-loops and rows of weight zero are left out. An undirected link
#' that is given in both directions counts once, and its two weights must agree. `summary()` shows
#' what was dropped, merged or rounded.
#'
#' Names lose the blanks around them and are otherwise kept as typed. Factors are matched by label,
#' and so are haven's labelled columns if they number the nodes in different ways.
#' Other columns are ignored, with a [warning][multirecip-ignored-column] if one tells of several
#' years, flows or directions, or of links between layers.
#'
#' Layers come in the order of the rows, so two tables of the same layers can give matrices in
#' different orders. Before you subtract or join results, [sort()][sort.multiplex] each multiplex,
#' or use [multiplex_panel()].
#'
#' @param edges A data frame (or tibble, or data.table) with a row for each link.
#' @param from,to,layer Strings: the columns that name the source, the target and the layer.
#'   `layer = NULL` makes one layer of all rows.
#' @param weight A string: the column of weights. `NULL` takes a column called `weight` if there is
#'   one, else 1 for each row.
#' @param directed `TRUE` or `FALSE`: do links have a direction? To
#'   [mix the kinds][layer_directed], give a value for each layer, or for some by name, as in
#'   `c(lunch = FALSE)`.
#' @param unit A positive number: the amount of weight that counts as 1.
#' @param nodes A vector of all node names in the order wanted, isolated nodes too. By default, the
#'   names in `edges`, sorted.
#' @param layers A vector of all layer names in the order wanted, empty layers too. By default, the
#'   levels of a factor, or else the order of first appearance.
#' @param labels A character vector of readable labels, for printing and plots: one for each layer,
#'   or named by layer.
#' @return A `multiplex`: a plain list, whose fields `nodes`, `layers`, `labels`, `directed`,
#'   `weighted` (is any weight other than 1?), `unit`, `sides` (see [as_multiplex()]) and `notes`
#'   you may read. Get the links with [as.data.frame()][as.data.frame.multiplex], and see also
#'   [layer_directed()] and [node_attributes()].
#' @seealso [read_multiplex()] for files, [layer_summary()], [aggregate_layers()].
#' @examples
#' edges <- data.frame(
#'   layer = c("ore", "ore", "cars", "cars"),
#'   from = c("A", "B", "C", "C"),
#'   to = c("C", "C", "A", "B"),
#'   weight = c(40, 10, 70, 20)
#' )
#' x <- multiplex(edges, unit = 10)
#' x
#' summary(x)
#' @export
multiplex <- function(edges, from = "from", to = "to", layer = "layer", weight = NULL,
                      directed = TRUE, unit = 1, nodes = NULL, layers = NULL, labels = NULL) {
  if (!is.data.frame(edges)) refuse_argument(edges, "a data frame", "edges", current_env())
  if (is.null(weight)) weight <- weight_column_name(names(edges))
  columns <- list(from = from, to = to, layer = layer, weight = weight)
  rows <- pick_columns(edges, columns, current_env())
  check_directed(directed)
  check_rows_fit(nrow(edges), current_env())
  x <- multiplex_from_rows(rows, directed, unit, nodes, layers, labels)
  warn_of_ignored_columns(edges, unlist(columns), rows$layer,
                          layer_directed(x)[match(as_names(rows$layer %||% "layer"), x$layers)])
  symmetry <- if (missing(directed)) describe_symmetry(x)
  if (!is.null(symmetry)) raise_message("direction", "{symmetry}")
  x
}

weight_column_name <- function(header) {
  if ("weight" %in% header) return("weight")
  found <- header[tolower(trim_blanks(header)) %in% "weight"]
  if (length(found) > 0) found[1]
}

pick_columns <- function(edges, columns, call) {
  columns <- columns[names(columns) %in% c("from", "to") | !vapply(columns, is.null, NA)]
  rows <- Map(function(name, arg) {
    check_string(name, arg, call)
    found <- sum(names(edges) %in% name)
    if (found != 1) {
      raise_error("column", c(
        "The table has {if (found == 0) 'no' else 'more than one'} column called {.val {name}}.",
        i = "Its columns are {.val {names(edges)}}. Name the right one with {.arg {arg}}."
      ), call = call)
    }
    column <- edges[[name]]
    if (!is.atomic(column) || length(column) != nrow(edges)) {
      raise_error("column", "Column {.val {name}} must be a plain vector, not a list or a matrix.",
                  call = call)
    }
    column
  }, columns, names(columns))
  twice <- unlist(columns)[duplicated(unlist(columns))]
  if (length(twice) > 0) {
    raise_error("column",
                "Column {.val {twice[[1]]}} cannot serve as {.arg {names(twice)[1]}} too.",
                call = call)
  }
  if (labels_disagree(rows$from, rows$to)) {
    rows[c("from", "to")] <- lapply(rows[c("from", "to")], value_labels)
  }
  rows
}

place_in_table <- function(row) paste("row", format_count(row))

# The one road from named rows to a multiplex. `rows` is a list of `from`, `to`, and perhaps `layer`
# and `weight`. `place` turns a row number into words for an error. `directed` is as a user gives
# it, or a function that gives that for the layers' names.
multiplex_from_rows <- function(rows, directed = TRUE, unit = 1, nodes = NULL, layers = NULL,
                                labels = NULL, place = place_in_table, notes = list(),
                                simulated = FALSE, call = caller_env()) {
  check_positive(unit, call = call)
  if (length(rows$from) == 0) {
    raise_error("no_links", "There are no rows, so there is no link to make a multiplex of.",
                call = call)
  }
  layer <- encode_names(rows$layer %||% rep("layer", length(rows$from)), "layer", place, call)
  from <- encode_names(rows$from, "source", place, call)
  to <- encode_names(rows$to, "target", place, call)
  weight <- if (!is.null(rows$weight)) as_weights(rows$weight, place, call)

  nodes <- settle_names(list(from, to), nodes, "nodes", place, call)
  if (is.null(layers) && is.factor(rows$layer)) layers <- level_names(rows$layer)
  layers <- settle_names(list(layer), layers, "layers", place, call)
  if (is.function(directed)) directed <- directed(layers$names)
  directed <- directed_by_layer(directed, layers$names, call)
  build_multiplex(
    layers$codes[[1]], nodes$codes[[1]], nodes$codes[[2]], weight, nodes$names, layers$names,
    directed, unit, labels = match_labels(labels, layers$names, call), simulated = simulated,
    notes = notes, call = call
  )
}

match_labels <- function(labels, layers, call) {
  if (is.null(labels)) return(NULL)
  if (!is.character(labels) || (is.null(names(labels)) && length(labels) != length(layers))) {
    refuse_argument(labels, "a character vector, named or with a label for each layer", "labels",
                    call)
  }
  if (!is.null(names(labels))) labels <- labels[match(layers, names(labels))]
  check_name_lengths(labels, function(k) paste("in label", k), call)
  labels <- trim_blanks(unname(labels))
  labels <- ifelse(is.na(labels) | labels == "", layers, labels)
  if (!identical(labels, layers)) labels
}
