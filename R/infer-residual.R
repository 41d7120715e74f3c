# Questions about the residuals of a few layers. Each call fits only the layers that it names.

# In the order of `ResidualStatus` in the core.
residual_notes <- function(status) {
  c(NA, "empty layer", "the margins fix every cell of a layer", "a layer is constant",
    "too few cells to fit", "fit failed")[status + 1]
}

no_variation_note <- "no variation is left to test"

has_dense_design <- function(design) length(design$terms) > 0 || !is.null(design$mask)

# Whether to visit only the dyads with links, or all. It takes the cheaper for all pairs of layers,
# so time has no step where the choice changes, and values do not depend on the pairs asked for.
follows_links <- function(x, design, engine) {
  if (engine$route != "auto") return(engine$route == "interpolated")
  if (has_dense_design(design)) return(FALSE)
  nodes <- as.double(length(x$nodes))
  partners <- (length(x$layers) + 1) / 2
  links <- length(x$from) / length(x$layers)
  # Nanoseconds for each layer, as bench/residual.R finds them.
  partners * (5e5 + 400 * nodes + 200 * links) < nodes^2 * (10 + 0.5 * partners)
}

# The fit is a table of classes of nodes, and each block of allowed cells needs up to four.
most_blocks <- 750

residual_bytes <- function(x, design, layers, engine, call) {
  nodes <- as.double(length(x$nodes))
  blocks <- if (!is.null(design$row_group)) sum(tabulate(design$row_group) > 1) else 1
  if (blocks > most_blocks && !has_dense_design(design)) {
    raise_error("unsupported_null", c(
      "The residual test takes up to {most_blocks} blocks of allowed cells, and this null model has
       {format_count(blocks)}.",
      i = "Test some blocks at a time with {.code x[nodes, ]}, or use
           {.code method = \"bootstrap\"}."
    ), call = call)
  }
  cells <- if (has_dense_design(design)) nodes^2 else max(min(100 * blocks, 400), 4 * blocks)^2
  layers * (64 * nodes + 8 * cells + 64 * length(x$from) / length(x$layers)) +
    engine$threads * 8 * (cells * (26 + length(design$terms)) + 36 * min(cells, 25e4))
}

new_residual_job <- function(x, design, type, layers, engine, call, links_only = NULL) {
  check_memory(residual_bytes(x, design, length(layers), engine, call), "The residuals",
               "Ask about fewer layers at a time.", call)
  list(links = unclass(keep_layers(x, layers))[link_fields],
       design = design_of_layers(design, layers), type = type,
       links_only = links_only %||% follows_links(x, design, engine))
}

# `questions` has the positions `first` and `second`, `turned` to transpose the second, and perhaps
# `given`, a layer to take out of both. Gives a row for each question. With as many in `minus`,
# `std_error` is that of `correlation - correlation_minus`, and there is no statistic.
# Where `x` is part of a multiplex, `links_only` is what `follows_links()` said of the whole.
ask_residuals <- function(x, design, type, questions, engine, minus = NULL, links_only = NULL,
                          call = caller_env()) {
  ends <- c("first", "second", "given")
  named <- c(as.list(questions)[intersect(ends, names(questions))],
             as.list(minus)[intersect(ends, names(minus))])
  layers <- sort(unique(unlist(named, use.names = FALSE)))
  recode <- function(asked) {
    count <- length(asked$first)
    c(lapply(rlang::set_names(ends), function(end) {
      rep_len(match(asked[[end]] %||% 0, layers, nomatch = 0L), count)
    }), list(turned = rep_len(asked$turned %||% FALSE, count)))
  }
  job <- new_residual_job(x, design, type, layers, engine, call, links_only)
  found <- guard_core(cpp_ask_residuals(job, recode(questions), recode(minus), engine), call)
  answers <- as.data.frame(t(replace(found$answers, !is.finite(found$answers), NA)))
  answers$note <- ifelse(is.na(answers$std_error), no_variation_note, NA_character_)
  for (positions in named) {
    notes <- rep_len(residual_notes(found$status)[match(positions, layers)], nrow(answers))
    answers$note[!is.na(notes)] <- notes[!is.na(notes)]
  }
  answers
}

# For each node, the sums over its row and its column: the two layers' `products`, `squares_first`
# and `squares_second`. They are NA if there is a `note`.
residual_node_sums <- function(x, design, type, first, second, turned, engine,
                               call = caller_env()) {
  job <- new_residual_job(x, design, type, unique(c(first, second)), engine, call)
  found <- guard_core(cpp_residual_node_sums(job, turned, engine), call)
  note <- residual_notes(max(found$status))
  sums <- found[c("products", "squares_first", "squares_second")]
  if (!is.na(note)) sums[] <- list(rep(NA_real_, length(x$nodes)))
  c(sums, list(note = note))
}

# With sources in rows. All NA for a layer that cannot be fitted.
residual_matrix <- function(x, design, type, layer, engine, call = caller_env()) {
  check_memory(8 * length(x$nodes)^2, "The matrix of residuals",
               "Keep fewer nodes with {.code x[nodes, ]}.", call)
  job <- new_residual_job(x, design, type, layer, engine, call)
  guard_core(cpp_residual_matrix(job, engine), call)
}
