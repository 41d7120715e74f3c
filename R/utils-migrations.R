# Bringing saved objects to the current format.

# Step k takes format k to k + 1. It has a function for each class whose fields changed, which gets
# and gives a plain list.
migration_steps <- function() {
  list(list(multiplex = multiplex_to_format_2, layer_coupling = coupling_to_format_2,
            checkpoint = checkpoint_to_format_2))
}

migrate <- function(x, call) {
  fields <- unclass(x)
  nested <- vapply(fields, function(field) !is.null(version_of(field)), NA)
  fields[nested] <- lapply(fields[nested], check_version, call)
  for (step in utils::tail(migration_steps(), current_format_version - fields$format_version)) {
    for (change in step[intersect(oldClass(x), names(step))]) fields <- change(fields)
  }
  fields$format_version <- current_format_version
  structure(fields, class = oldClass(x))
}

multiplex_to_format_2 <- function(x) {
  x[c("node_attributes", "undirected", "sides")] <- list(NULL, undirected_by_remark(x), NULL)
  x
}

# Format 1 knew the undirected layers of a directed multiplex only by a remark, which named six.
undirected_by_remark <- function(x) {
  opening <- "Gave both directions to the links of undirected layers: "
  remarks <- as.character(if (is.list(x$notes)) x$notes[["remarks"]])
  listed <- substring(remarks[startsWith(remarks, opening)], nchar(opening) + 1)
  if (length(listed) != 1 || !isTRUE(x$directed)) return(NULL)
  cut_short <- grepl(" and [0-9]+ more\\.$", listed)
  listed <- paste0(", ", sub("\\.$", ", ", listed))
  named <- vapply(paste0(", ", x$layers, ", "), grepl, NA, listed, fixed = TRUE, USE.NAMES = FALSE)
  flags_or_null((named | cut_short) & symmetric_layers(x))
}

coupling_to_format_2 <- function(x) {
  x$ranked <- attr(x$pairs, "ranked")
  if (!is.null(x$pairs)) attr(x$pairs, "ranked") <- NULL
  if (is.list(x$multiplex) && !is.null(x$multiplex[["undirected"]])) {
    raise_message("outdated", c(
      "This coupling was saved when undirected links beside directed ones counted twice, so z and
       p-values are too strong wherever a layer is undirected.",
      i = "{.fn layer_coupling} measures it again."
    ))
  }
  x
}

# The blocks of format 1 have no checksum.
checkpoint_to_format_2 <- function(x) {
  if (is.list(x$settings) && !is.null(x$settings[["pairs"]])) {
    attr(x$settings$pairs, "ranked") <- NULL
  }
  c(x, list(plain_blocks = TRUE))
}
