check_taxonomy <- function(x, call = caller_env()) {
  x <- check_version(x, call)
  if (!all(c("merge", "labels", "k", "source") %in% names(x))) refuse_damaged("x", call)
  invisible(x)
}

#' @rdname layer_taxonomy
#' @export
cut.layer_taxonomy <- function(x, k = NULL, ...) {
  check_no_dots(...)
  x <- check_taxonomy(x)
  k <- as.integer(check_count(k %||% x$k, max = length(x$labels), arg = "k"))
  group <- c(unname(stats::cutree(x, k)), k + seq_along(x$left_out))
  rlang::set_names(group[match(x$source$layers, c(x$labels, x$left_out))], x$source$layers)
}

#' @export
layer_grouping.layer_taxonomy <- function(by, x) { # nolint: object_name_linter.
  group_by_name(cut(by), x)
}

#' @rdname layer_taxonomy
#' @export
as.data.frame.layer_taxonomy <- function(x, row.names = NULL, # nolint: object_name_linter.
                                         optional = FALSE, ..., k = NULL) {
  x <- check_taxonomy(x)
  cbind(group_table(x$source, cut(x, k)), position = match(x$source$layers, x$labels[x$order]))
}

#' @importFrom stats as.hclust
#' @method as.hclust layer_taxonomy
#' @export
as.hclust.layer_taxonomy <- function(x, ...) { # nolint: object_name_linter.
  structure(unclass(x)[c("merge", "height", "order", "labels", "method", "dist.method")],
            class = "hclust")
}

#' @rdname layer_taxonomy
#' @export
print.layer_taxonomy <- function(x, n = 10, ...) {
  x <- check_taxonomy(x)
  check_count(n, min = 0)
  cat_wrapped(c(
    sprintf("A taxonomy of %s%s, by %s linkage on %s.", count_of(length(x$labels), "layer"),
            simulated_mark(x$source), x$method, x$dist.method),
    x$source[["null"]],
    sprintf("The %s criterion suggests %s.", x$basis$criterion, count_of(x$k, "group"))
  ))
  group <- cut(x)
  cat_groups(x$source, replace(group, group > x$k, NA), n)
  if (length(x$left_out) > 0) {
    cat_wrapped(sprintf("Left out %s with no link or no fit: %s.",
                        count_of(length(x$left_out), "layer"), toString(x$left_out, 60)))
  }
  cat_wrapped("cut() gives the groups, and aggregate_layers() the reduced multiplex.")
  invisible(x)
}
