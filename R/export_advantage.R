#' Who exports more of a product than expected
#'
#' Divides each node's exports in each layer by what a null model expects. A ratio above 1 is an
#' advantage. The three methods differ in what the null model knows:
#'
#' * `"balassa"` is revealed comparative advantage (RCA). It keeps each node's total exports and
#'   each layer's total, and ignores who buys.
#' * `"importers"` also keeps, for each importer j, what it buys from each exporter i and what it
#'   buys of each layer a: `expected[i, a]` is the sum over j of
#'   `total[i, j] * imports[j, a] / imports[j]`. To sell cereals to partners who buy little else is
#'   then no advantage. It equals Balassa's when all importers buy the same mix.
#' * `"entropy"` keeps the same totals on average, in the maximum-entropy model of each importer's
#'   table of exporters by layers, whose cells are geometric counts. It alone has a variance, and so
#'   a `z`. That depends on the multiplex's `unit`, and takes the fits as known, so read it as a
#'   score and not as a test.
#'
#' The **filtered matrix** has a 1 where the ratio reaches `threshold`, and a 0 elsewhere. Where
#' nothing is expected, as of a node that exports nothing, the ratio is `NA` and the filtered value
#' is 0. If an importer's fit fails, there is a [warning][multirecip-fit-failed] and all values that
#' rest on it are `NA`.
#'
#' @param x A directed multiplex, or a fit or a coupling of one. For the methods, the result.
#' @param object The result.
#' @param method One string: `"importers"`, `"entropy"` or `"balassa"`.
#' @param ... Must be empty.
#' @param threshold One positive number: the least ratio that counts as an advantage.
#' @param min_z One number, for `"entropy"` only: an advantage also needs a `z` this high.
#' @param tolerance One number, for `"entropy"`: the largest relative error in any margin with which
#'   an importer counts as fitted.
#' @param value One string: `"ratio"`, `"filtered"`, `"observed"`, `"expected"` or, for
#'   `"entropy"`, `"z"`.
#' @param n One whole number: how many nodes, and how many layers, to show at most.
#' @param row.names,optional Not used.
#' @inheritParams fit_null
#' @return A numeric matrix of ratios, nodes by layers, of class `export_advantage`. A part or a
#'   changed copy of it is a plain matrix.
#'   * `as.matrix()` gives any `value` as a plain matrix. Amounts are in the multiplex's units.
#'   * `as.data.frame()` has a row for each node and layer, with `node`, `layer`, `observed`,
#'     `expected`, `ratio`, `z` (`NA` but for `"entropy"`) and the logical `advantage`.
#'   * `plot()` gives a ggplot of the ratios of the largest exporters and layers.
#' @references Balassa, B. (1965). Trade liberalisation and "revealed" comparative advantage. *The
#'   Manchester School*, 33, 99-123.
#' @seealso [fitness_complexity()], `vignette("applications")`.
#' @examples
#' trade <- simulate_trade(nodes = 30, layers = 8, seed = 1)
#' advantage <- export_advantage(trade)
#' advantage
#' plot(advantage)
#'
#' # Where does knowing the importers change Balassa's verdict?
#' table(importers = as.matrix(advantage, "filtered"),
#'       balassa = as.matrix(export_advantage(trade, "balassa"), "filtered"))
#' @export
export_advantage <- function(x, method = c("importers", "entropy", "balassa"), ..., threshold = 1,
                             min_z = NULL, tolerance = 1e-10, threads = NULL) {
  check_no_dots(...)
  x <- unpack_source(x)$multiplex
  method <- check_choice(method, names(advantage_methods))
  check_positive(threshold)
  check_positive(tolerance)
  if (!is.null(min_z)) {
    check_number(min_z)
    check_has_z(method)
  }
  engine <- new_engine(threads)
  observed <- observed_exports(x)
  model <- if (method == "balassa") list(expected = balassa_expected(observed)) else
    importer_model(x, method == "entropy", tolerance, engine)
  structure(
    ratio_of(observed, model$expected), class = c("export_advantage", "matrix", "array"),
    details = c(model, list(
      format_version = current_format_version, method = method, threshold = threshold,
      min_z = min_z, observed = observed, labels = x$labels, simulated = x$simulated
    ))
  )
}

advantage_methods <- c(importers = "given what each importer buys",
                       entropy = "given what each importer buys, at maximum entropy",
                       balassa = "by Balassa's index")

check_has_z <- function(method, call = caller_env()) {
  if (method == "entropy") return(invisible())
  raise_error("argument", c("The method {.val {method}} has no variance, and so no z.",
                            i = "Use {.code method = \"entropy\"}."), call = call)
}

observed_exports <- function(x, call = caller_env()) {
  if (!x$directed) {
    raise_error("undirected", c("An undirected multiplex has no exporters.",
                                i = "Make the multiplex with {.code directed = TRUE}."),
                call = call)
  }
  check_memory(64 * length(x$nodes) * length(x$layers) + 32 * length(x$from),
               "The table of nodes by layers",
               "Keep fewer layers or nodes with {.code x[nodes, layers]}.", call)
  matrix(guard_core(cpp_observed_exports(x), call), length(x$nodes),
         dimnames = list(x$nodes, x$layers))
}

balassa_expected <- function(observed) {
  as.vector(outer(rowSums(observed), colSums(observed) / max(sum(observed), 1)))
}

importer_model <- function(x, entropy, tolerance, engine, call = caller_env()) {
  progress <- new_progress("Fitting importers")
  engine <- with_tick(engine, progress)
  model <- guard_core(cpp_expected_exports(x, entropy, tolerance, engine), call)
  if (!entropy) return(model["expected"])
  model$failed <- x$nodes[!model$error <= tolerance]
  if (length(model$failed) > 0) {
    raise_warning("fit_failed", c(
      "The fit failed for {length(model$failed)} importer{?s}: {.val {model$failed}}.",
      x = "The worst margin is off by {signif(max(model$error), 2)} of its size, and the tolerance
           is {tolerance}. Every value that rests on such a fit is NA.",
      i = "A larger {.arg unit} narrows the range of the weights."
    ), importers = model$failed)
  }
  model
}

ratio_of <- function(above, below) {
  ratio <- above / below
  replace(ratio, !is.finite(ratio), NA)
}

# Some functions, such as `pmin()`, change the ratios and then put the attributes back.
is_whole_advantage <- function(x, call = caller_env()) {
  inherits(x, "export_advantage") &&
    identical(plain_ratios(x), advantage_values(check_version(attr(x, "details"), call), "ratio"))
}

advantage_details <- function(x, call = caller_env()) {
  if (!is_whole_advantage(x, call)) refuse_damaged("x", call)
  attr(x, "details")
}

advantage_values <- function(details, value) {
  observed <- details$observed
  switch(
    value,
    observed = observed,
    expected = replace(observed, TRUE, replace(details$expected, is.nan(details$expected), NA)),
    ratio = ratio_of(observed, details$expected),
    z = ratio_of(observed - details$expected, sqrt(details$variance %||% NA)),
    filtered = filter_advantage(details)
  )
}

filter_advantage <- function(details) {
  # A ratio that the totals fix at the threshold must not fall either way by rounding.
  kept <- details$observed >= (1 - 1e-9) * details$threshold * details$expected &
    details$expected > 0
  if (!is.null(details$min_z)) kept <- kept & advantage_values(details, "z") >= details$min_z
  kept + 0
}

#' @rdname export_advantage
#' @export
as.matrix.export_advantage <- function(x, value = "ratio", ...) {
  check_no_dots(...)
  value <- check_choice(value, c("ratio", "filtered", "observed", "expected", "z"))
  if (value == "ratio") return(plain_ratios(x))
  details <- advantage_details(x)
  if (value == "z") check_has_z(details$method)
  advantage_values(details, value)
}

#' @rdname export_advantage
#' @export
as.data.frame.export_advantage <- function(x, row.names = NULL, # nolint: object_name_linter.
                                           optional = FALSE, ...) {
  details <- advantage_details(x)
  column <- function(value) as.vector(advantage_values(details, value))
  list2DF(c(
    list(node = rownames(x)[row(x)], layer = colnames(x)[col(x)]),
    lapply(rlang::set_names(c("observed", "expected", "ratio", "z")), column),
    list(advantage = column("filtered") == 1)
  ))
}

# Once the ratios or their names change, the details no longer belong to them.
plain_ratios <- function(x) {
  if (inherits(x, "export_advantage")) structure(x, details = NULL, class = NULL) else x
}

#' @export
Ops.export_advantage <- function(e1, e2) plain_ratios(NextMethod())

#' @export
Math.export_advantage <- function(x, ...) plain_ratios(NextMethod())

#' @export
t.export_advantage <- function(x) t(plain_ratios(x))

#' @export
`[<-.export_advantage` <- function(x, ..., value) plain_ratios(NextMethod())

#' @export
`[[<-.export_advantage` <- function(x, ..., value) plain_ratios(NextMethod())

#' @export
`dimnames<-.export_advantage` <- function(x, value) plain_ratios(NextMethod())

largest_of <- function(totals, n) utils::head(order(-totals), n)

#' @rdname export_advantage
#' @export
print.export_advantage <- function(x, n = 6, ...) {
  if (!is_whole_advantage(x)) return(print(plain_ratios(x), ...))
  details <- advantage_details(x)
  check_count(n)
  filtered <- filter_advantage(details)
  cat_wrapped(c(
    sprintf("Export advantage of %s in %s%s, %s.", count_of(nrow(x), "node"),
            count_of(ncol(x), "layer"), simulated_mark(details),
            advantage_methods[[details$method]]),
    sprintf("%s of %s have a ratio of %s or more%s.", format_count(sum(filtered, na.rm = TRUE)),
            count_of(length(x), "cell"), details$threshold,
            if (is.null(details$min_z)) "" else paste(", and a z of", details$min_z, "or more")),
    "", "Observed over expected, for the largest exporters and layers:"
  ))
  print(round(x[largest_of(rowSums(details$observed), n), largest_of(colSums(details$observed), n),
                drop = FALSE], 2))
  unexpected <- sum(details$expected == 0, na.rm = TRUE)
  cat_wrapped(c(
    "", if (unexpected > 0) {
      sprintf("Nothing is expected in %s, so the ratio there is NA.", count_of(unexpected, "cell"))
    },
    if (length(details$failed) > 0) {
      sprintf("The fit failed for %s, which leaves %s NA.",
              count_of(length(details$failed), "importer"), count_of(sum(is.na(filtered)), "cell"))
    } else if (details$method == "entropy") {
      sprintf("All fits converged; the worst margin is off by %.1g.", max(details$error))
    },
    "as.matrix(x, \"filtered\") gives the matrix of 0 and 1."
  ))
  invisible(x)
}

#' @rdname export_advantage
#' @export
plot.export_advantage <- function(x, ...) autoplot(x, ...)

#' @rdname export_advantage
#' @method autoplot export_advantage
#' @export
autoplot.export_advantage <- function(object, n = 20, ...) {
  check_no_dots(...)
  details <- advantage_details(object)
  check_count(n)
  nodes <- largest_of(rowSums(details$observed), n)
  layers <- sort(largest_of(colSums(details$observed), n))
  ratio <- object[nodes, layers, drop = FALSE]
  cells <- data.frame(
    node = factor(rownames(ratio)[row(ratio)], rev(rownames(ratio))),
    layer = factor(colnames(ratio)[col(ratio)], colnames(ratio)),
    doublings = pmin(pmax(log2(as.vector(ratio)), -3), 3),
    advantage = as.vector(filter_advantage(details)[nodes, layers]) %in% 1
  )
  names <- display_layers(list(layers = colnames(object), labels = details$labels), 24)[layers]
  ggplot2::ggplot(cells, ggplot2::aes(.data$layer, .data$node)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$doublings)) +
    ggplot2::geom_point(data = cells[cells$advantage, ], size = 0.6) +
    scale_signed(3, "observed /\nexpected", breaks = c(-3, 0, 3),
                 labels = c("1/8 or less", "1", "8 or more")) +
    ggplot2::scale_x_discrete(labels = names, expand = c(0, 0)) +
    ggplot2::scale_y_discrete(expand = c(0, 0)) +
    ggplot2::labs(
      x = NULL, y = NULL, title = paste("Export advantage,", advantage_methods[[details$method]]),
      subtitle = sprintf("The largest %d of %s and %d of %s. A dot marks an advantage.",
                         length(nodes), count_of(nrow(object), "node"), length(layers),
                         count_of(ncol(object), "layer")),
      caption = source_caption(details)
    ) +
    theme_multirecip() +
    ggplot2::theme(axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5))
}
