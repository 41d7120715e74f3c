# The paper's models, over all cells or over blocks of them.

configuration_null <- function() {
  list(
    types = model_types, means = "entropy",
    can = c("directed", "undirected", "many_nodes", "sampling", "shuffling", "calibration"),
    title = model_name
  )
}

blocks_null <- function() {
  utils::modifyList(configuration_null(), list(
    can = c("directed", "undirected", "blocks", "many_nodes", "sampling"),
    title = function(type, directed) paste(model_name(type, directed), "on blocks of cells")
  ))
}

model_name <- function(type, directed) {
  if (is.null(directed)) return(paste(type, "configuration model"))
  sprintf("%s %s configuration model (%s%sCM)", if (directed) "directed" else "undirected", type,
          if (directed) "D" else "U", if (type == "binary") "B" else "W")
}
