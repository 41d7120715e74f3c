# Columns that change what a row of links means: its year, its flow, whether it has a direction.

year_names <- c("year", "yr", "refyear", "jahr", "annee", "ann\u00e9e", "anno", "ano", "a\u00f1o")

time_names <- c("period", "refperiod", "refperiodid", "timeperiod", "time", "t", "wave", "date",
                "month", "quarter", "week", "day", "timestamp")

way_words <- list(undirected = c("undirected", "mutual"), directed = c("directed", ""))

flag_words <- list(undirected = c("false", "f", "no", "0"), directed = c("true", "t", "yes", "1"))

flow_patterns <- c(import = "import|^(m|rm|fm|in|inflows?|inward|incoming|1|4)$",
                   export = "export|^(x|rx|dx|out|outflows?|outward|outgoing|2|3)$")

# The positions of the `year`, the `flow` and the `way`, and of others like them that are `passed`.
qualifier_columns <- function(table, taken, asked) {
  keys <- free_keys(table, taken)
  words <- function(k) header_key(first_values(table, k))
  way <- Find(function(k) {
    known <- unlist(c(way_words, if (keys[k] == "directed") flag_words))
    all(words(k) %in% known) && any(words(k) != "")
  }, which(keys %in% c("type", "edgetype", "linktype", "direction", "directed")))
  flows <- setdiff(grep("^(trade)?flow(code|desc|name|type)?$|^(direction|element)$", keys), way)
  # A "flow" of numbers is a weight, unless there is another.
  flow <- Find(function(k) {
    all(grepl(paste(flow_patterns, collapse = "|"), words(k))) &&
      !(all(is_count(words(k))) && (is.na(taken[["weight"]]) || keys[k] == "direction"))
  }, flows)
  by_time <- !is.null(asked$year) || isTRUE(asked[["panel"]])
  year <- stats::na.omit(match(c(year_names, if (by_time) time_names), keys))[1]
  if (is.na(taken[["weight"]])) flows <- setdiff(flows, which(keys == "flow"))
  passed <- setdiff(c(flows, which(keys %in% time_names)), c(flow, year))
  c(year = year, flow = flow, way = way, rlang::set_names(passed, sprintf("passed_%d", passed)))
}

# A report of imports runs from the partner to the reporter, and its mirror is the same flow again.
check_flows <- function(rows, header, reading) {
  if (is.null(rows$columns[["flow"]])) return(invisible())
  flows <- unique(as_names(unique(rows$columns[["flow"]])))
  remedy <- "For trade reports use {.fn read_comtrade}, which turns imports round and counts each
             flow once."
  if (length(flows) > 1) {
    raise_error("several", c(
      "Column {.val {header[['flow']]}} has several flows, {.val {flows}}, which must not be added
       up as if they ran the same way.",
      i = remedy, i = "Or keep the rows of one flow, or make the column the {.arg layer}."
    ), call = reading$call)
  }
  imports <- grepl(flow_patterns[["import"]], header_key(flows))
  ends <- header_key(header[if (imports) c("from", "to") else c("to", "from")])
  if (grepl("report", ends[1]) || grepl("partner", ends[2])) {
    raise_error("column", c(
      "Column {.val {header[['flow']]}} says {.val {flows}}, so links run from
       {.val {header[['to']]}} to {.val {header[['from']]}}.",
      i = "Swap {.arg from} and {.arg to}.", i = remedy
    ), call = reading$call)
  }
  if (imports && !grepl("partner|import|dest", paste(ends, collapse = " "))) {
    remark(reading, sprintf("Column \"%s\" says \"%s\". Links were taken to run from \"%s\".",
                            header[["flow"]], flows, header[["from"]]), "direction")
  }
}

doubt_passed_columns <- function(rows, header, reading) {
  for (role in grep("^passed_", names(header), value = TRUE)) {
    values <- unique(rows$columns[[role]])
    if (length(values) < 2) next
    remark(reading, sprintf(
      "Added up rows whatever their \"%s\" (%s). `year`, `panel` or `layer` keeps them apart.",
      header[[role]], list_some(as_names(values))
    ), "added_up")
  }
}

undirected_rows <- function(rows, reading) {
  found <- distinct_values(rows$columns$way)
  words <- header_key(replace(as_names(found$values), is.na(found$values), ""))
  odd <- match(FALSE, words %in% unlist(c(way_words, flag_words)))
  if (!is.na(odd)) {
    raise_error("column", "The link in {rows$place(match(odd, found$codes))} must be Directed or
                           Undirected, not {.val {found$values[odd]}}.", call = reading$call)
  }
  (words %in% c(way_words$undirected, flag_words$undirected))[found$codes]
}

# For formats in which each link has a direction or none. A layer that has both kinds is directed,
# and its undirected links go both ways.
with_link_directions <- function(content, undirected) {
  rows <- content$rows
  layer <- encode_names(rows$layer %||% rep("layer", length(undirected)), "layer", content$place,
                        NULL)
  layer <- layer$names[layer$codes]
  layers <- content[["layers"]] %||% unique(layer)
  directed <- layers %in% layer[!undirected] | (!layers %in% layer & !all(undirected))
  content$directed <- rlang::set_names(directed, layers)
  loose <- which(undirected & layer %in% layers[directed])
  if (length(loose) == 0) return(content)
  ends <- lapply(rows[c("from", "to")], function(column) as_names(column[loose]))
  keys <- row_groups(c(list(rep(layer[loose], 2), c(ends$from, ends$to), c(ends$to, ends$from)),
                       if (!is.null(content[["years"]])) list(rep(content$years[loose], 2))))
  added <- loose[!keys[-seq_along(loose)] %in% keys[seq_along(loose)]]
  content <- content_rows(content, c(seq_along(layer), added))
  ends <- lapply(rows[c("from", "to")], as_names)
  content$rows[c("from", "to")] <- list(c(ends$from, ends$to[added]), c(ends$to, ends$from[added]))
  content
}

content_rows <- function(content, kept) {
  content$rows <- lapply(content$rows, `[`, kept)
  content$years <- content[["years"]][kept]
  content$place <- place_among(content$place, kept)
  content
}
