# A null is "settled" once it is tied to a multiplex. It then also holds its `design`, what that was
# `made_for`, and the links that it `left_out`. Fits and couplings hold it so, as `null`.

# Returns `given`, from `unpack_source()`, under `null`: with the settled `null` and its `design`
# (both NULL for the paper's), without links in cells that are not allowed, and without fits or sums
# made under another null. A NULL `null` keeps the one that `given` has.
choose_null <- function(given, null = NULL, call = caller_env()) {
  if (is.null(null) && (length(given$fits) > 0 || !is.null(given$null))) return(given)
  x <- restore_links(given$multiplex, given$null$left_out)
  design <- null_design(x, null, call)
  is_paper <- is.null(design) && is.null(x$sides)
  if (identical(design, given$design) && is_paper == is.null(given$null)) return(given)
  null <- if (!is_paper) settle_null(null %||% null_model(), x, design, call)
  list(multiplex = leave_out_links(x, null$left_out), fits = list(), types = given$types,
       coupling = hollow_coupling(given$coupling), null = null, design = design)
}

# It still tells which pairs, types and measures were asked for.
hollow_coupling <- function(coupling) {
  if (is.null(coupling)) return(NULL)
  sums <- lapply(coupling$sums, lapply, function(sums) list())
  hollow <- new_layer_coupling(coupling$multiplex, list(), coupling$pairs, sums)
  hollow$ranked <- coupling$ranked
  hollow
}

settle_null <- function(null, x, design, call) {
  null <- name_matrices(null, x, call)
  null["dyads"] <- list(dyads_at_time(null$dyads, x, call))
  null[c("design", "made_for", "two_sided", "left_out")] <- list(
    design, design_key(x, null), !is.null(x$sides) && !isTRUE(null$allowed),
    forbidden_links(x, design, call)
  )
  null
}

# Of a fit or a coupling.
check_settled <- function(x, models, arg, call) {
  null <- x$null
  sound <- is.null(null) ||
    (inherits(null, "null_model") && identical(null$made_for$nodes, x$multiplex$nodes))
  terms <- if (sound) vapply(models, function(model) NROW(model$parameters$beta), 0L)
  if (!sound || any(terms != length(null$design$terms))) refuse_damaged(arg, call)
}

# The links, their `places` among all, and the `notes` that the multiplex had with them; or NULL.
forbidden_links <- function(x, design, call) {
  if (is.null(design$mask) && is.null(design$row_group)) return(NULL)
  places <- which(!is_allowed(design, x$from, x$to))
  if (length(places) == 0) return(NULL)
  if (length(places) == length(x$from)) {
    raise_error("nothing_allowed", c("No link lies in a cell that the null model allows.",
                                     i = "Check {.arg allowed} against the nodes."), call = call)
  }
  links <- list(from = x$from, to = x$to, layer = link_layers(x))
  raise_message("left_out", c(
    "Left out {format_count(length(places))} of {count_of(length(x$from), 'link')}, in cells that
     the null model does not allow: {name_cells(x, links, places, 3)}."
  ))
  c(keep_cells(links, places), list(weight = x$weight[places], places = places, notes = x$notes))
}

shift_offsets <- function(x, links, sign) {
  x$offsets + sign * c(0L, cumsum(tabulate(links$layer, length(x$layers))))
}

leave_out_links <- function(x, links) {
  if (is.null(links)) return(x)
  change <- sprintf("Then left out %s in cells that the null model does not allow.",
                    count_of(length(links$places), "link"))
  update_multiplex(x, keep_cells(unclass(x)[c("from", "to", "weight")], -links$places),
                   list(offsets = shift_offsets(x, links, -1L), notes = note_change(x, change)))
}

restore_links <- function(x, links) {
  if (is.null(links)) return(x)
  places <- order(c(seq_len(length(x$from) + length(links$places))[-links$places], links$places))
  fields <- rlang::set_names(c("from", "to", "weight"))
  update_multiplex(x, lapply(fields, function(field) c(x[[field]], links[[field]])[places]),
                   list(offsets = shift_offsets(x, links, 1L), notes = links$notes))
}
