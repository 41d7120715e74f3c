#' Plot differences with their intervals
#'
#' Draws each difference of a comparison or a contrast with its interval, in a panel for each type
#' and measure. A filled point has an adjusted p-value of `threshold` or less. The intervals are not
#' adjusted, so one can miss zero beside a hollow point.
#'
#' @param x,object The result of [compare_coupling()] or [contrast_pairs()].
#' @param n A whole number: the most pairs to show. Those with the least p-values are taken.
#' @param type,measure Strings: which of those in `x` to show. `NULL` is all.
#' @param threshold One number between 0 and 1.
#' @param ... For `plot()`, the arguments of `autoplot()`. For `autoplot()`, must be empty.
#' @return A ggplot2 object.
#' @examples
#' trade <- simulate_trade(nodes = 40, layers = 4, seed = 1)
#' plot(contrast_pairs(trade, c("P1", "P2"), cbind("P1", c("P3", "P4"))))
#' @export
plot.coupling_comparison <- function(x, ...) autoplot(x, ...)

#' @rdname plot.coupling_comparison
#' @method autoplot coupling_comparison
#' @export
autoplot.coupling_comparison <- function(object, n = 12, ..., type = NULL, measure = NULL,
                                         threshold = 0.05) {
  check_no_dots(...)
  about <- about_table(object)
  check_count(n)
  check_level(threshold)
  table <- plain_table(object)
  table$name <- comparison_names(object, TRUE, 42, "\nless ")
  table <- in_panels(table, type, measure)
  all <- unique(table$name[order(table$p_value)])
  table <- table[table$name %in% utils::head(all, n), ]
  table$name <- factor(table$name, unique(table$name[order(table$panel, table$difference)]))
  significant <- table$p_adjusted <= threshold & !is.na(table$p_adjusted)
  table$sign <- ifelse(significant, ifelse(table$difference < 0, "negative", "positive"), "rule")
  table$inside <- replace(table$sign, !significant, "hollow")
  ggplot2::ggplot(table, ggplot2::aes(.data$difference, .data$name, colour = .data$sign)) +
    rule_lines(x = 0) +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf_low, xmax = .data$conf_high),
                            na.rm = TRUE) +
    ggplot2::geom_point(ggplot2::aes(fill = .data$inside), shape = 21, size = 1.8, na.rm = TRUE) +
    ggplot2::facet_wrap("panel", nrow = 1, labeller = ggplot2::label_wrap_gen(18)) +
    ggplot2::scale_x_continuous(n.breaks = 4, guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::scale_colour_manual(values = plot_colours, guide = "none") +
    ggplot2::scale_fill_manual(values = c(plot_colours, hollow = "white"), guide = "none") +
    ggplot2::labs(
      x = paste0("Difference in correlation", if (!is_contrast(object)) ", y less x"), y = NULL,
      caption = wrap_caption(c(
        sprintf("Lines are %s intervals. Filled points have an adjusted p-value of %s or less.",
                format_share(about$level), threshold),
        if (length(all) > n) {
          sprintf("Of %s, the %d with the least p-values.", count_of(length(all), "pair"), n)
        },
        null_remark(about), describe_notes_of(table), source_caption(about$names)
      ))
    ) + theme_multirecip() +
    # Beside long names, four panels are narrower than the word "multireciprocity".
    ggplot2::theme(strip.text = ggplot2::element_text(size = if (nlevels(table$panel) > 2) 7.5))
}

# Of a result's remarks, a caption has room only for the one that names the null model.
null_remark <- function(about) grep("^Null model: ", about$remarks, value = TRUE)
