#' Make a panel: one multiplex for each year
#'
#' A panel is a named list of multiplexes with the same nodes and layers in the same order, so that
#' the results of any two times can be subtracted or joined. Multiplexes that are made one by one
#' with [multiplex()] lack this: their layers follow the order of their rows.
#'
#' A node or a layer that has links at some times only is kept at the others with no links, which
#' leaves the values of each time as they are. A message names these, and any gap in the times. A
#' trend can come from countries that enter the data: `keep = "shared"` rules that out.
#'
#' Times are put in order if they are numbers, dates, months (`202001`, `"2020-01"`, `"2020m1"`) or
#' quarters (`"2020Q1"`). Other times follow the levels of a factor or the order of a list, and are
#' else sorted. They count as evenly spaced.
#'
#' @param edges A data frame with a row for each link and time. Or a list of multiplexes, named by
#'   their times, which takes no other argument than `keep`.
#' @param time A string: the column of times. A table with no `"year"` may have `"time"`.
#' @param layers A vector of all layer names in the order wanted. By default, the levels of a
#'   factor, or else the names in `edges`, sorted.
#' @param labels A character vector of readable labels, named by layer or in the order of `layers`.
#' @param keep One string: `"all"`, or `"shared"` for just the nodes and the layers that have links
#'   at every time.
#' @inheritParams multiplex
#' @return A list of class `multiplex_panel`, with [methods][multiplex_panel-methods].
#' @seealso [layer_coupling()] and [coupling_test()] take a panel: see [panel_coupling].
#' @examples
#' edges <- data.frame(year = c(2020, 2020, 2021, 2021), layer = c("ore", "cars", "cars", "ore"),
#'                     from = c("A", "B", "B", "C"), to = c("B", "A", "A", "B"))
#' years <- multiplex_panel(edges)
#' years
#' years[["2021"]]
#' @export
multiplex_panel <- function(edges, time = "year", from = "from", to = "to", layer = "layer",
                            weight = NULL, directed = TRUE, unit = 1, nodes = NULL, layers = NULL,
                            labels = NULL, keep = c("all", "shared")) {
  call <- current_env()
  keep <- check_choice(keep, c("all", "shared"))
  if (is.data.frame(edges)) {
    if (missing(time) && !time %in% names(edges) && "time" %in% names(edges)) time <- "time"
    columns <- list(from = from, to = to, layer = layer,
                    weight = weight %||% weight_column_name(names(edges)),
                    time = check_string(time))
    rows <- pick_columns(edges, columns, call)
    return(panel_of(multiplexes_by_time(rows, directed, unit, nodes, layers, labels, call), call,
                    keep, in_order = is.factor(rows$time)))
  }
  if (!is.list(edges) || inherits(edges, "multiplex")) {
    refuse_argument(edges, "a data frame or a named list of multiplexes", "edges", call)
  }
  unused <- setdiff(names(match.call())[-1], c("edges", "keep"))
  if (length(unused) > 0) {
    raise_error("argument",
                "{.arg {unused}} appl{?ies/y} to a table, not to a list of multiplexes.")
  }
  panel_of(edges, call, keep, in_order = TRUE)
}

multiplexes_by_time <- function(rows, directed, unit, nodes, layers, labels, call) {
  if (length(rows$time) == 0) {
    raise_error("no_links", "There are no rows, so there is no link to make a panel of.",
                call = call)
  }
  listed <- function(columns, roles, given, arg) {
    encoded <- Map(encode_names, columns, roles, list(place_in_table), list(call))
    settle_names(encoded, given, arg, place_in_table, call)
  }
  time <- listed(rows["time"], "time", NULL, "times")
  times <- if (is.factor(rows$time)) level_names(rows$time) else sort_naturally(time$names)
  check_directed(directed, call = call)
  nodes <- listed(rows[c("from", "to")], c("source", "target"), nodes, "nodes")$names
  if (is.null(layers) && !is.null(rows$layer) && !is.factor(rows$layer)) {
    if (length(labels) > 1 && is.null(names(labels))) {
      refuse_argument(labels, "named by layer, unless `layers` is given", "labels", call)
    }
    layers <- sort_naturally(listed(rows["layer"], "layer", NULL, "layers")$names)
  }
  places <- rlang::set_names(split(seq_along(rows$time), time$codes[[1]]), time$names)
  links <- rows[names(rows) != "time"]
  years <- map_times(places[intersect(times, time$names)], function(at) {
    suppressMessages(classes = "multirecip_message_rounding", multiplex_from_rows(
      lapply(links, `[`, at), directed, unit, nodes, layers, labels,
      place = function(row) place_in_table(at[row]), call = call
    ))
  })
  report_rounding(with_pooled_rounding(years))
  years
}

# The first time's multiplex, with the tallies of rounding of all times.
with_pooled_rounding <- function(years) {
  x <- years[[1]]
  for (tally in c("links_before", "links_lost", "links_rounded", "weight_before", "weight_lost",
                  "weight_moved")) {
    x$notes[[tally]] <- sum(unlist(lapply(years, function(year) year$notes[[tally]])))
  }
  x
}
