# The format of the CoMuNe lab's data sets.

read_comune <- function(text, reading) {
  rows <- numbered_rows(read_numbers(text, reading), c("layer", "from", "to"), reading)
  names_in <- function(ending) read_id_table(companion(text$source, ending, reading), reading)
  numbered_content(rows, names_in("nodes"), names_in("layers"), reading)
}

comune_files <- function(x, path, call) {
  stem <- file_stem(path)
  rlang::set_names(list(
    paste(link_layers(x), x$from, x$to, weight_text(x)),
    id_table_lines(x$layers, "layerID layerLabel", "comune", call),
    id_table_lines(x$nodes, "nodeID nodeLabel", "comune", call)
  ), c(path, paste0(stem, c("_layers.txt", "_nodes.txt"))))
}
