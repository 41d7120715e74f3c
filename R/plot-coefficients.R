# Each layer's coefficients with their intervals, a panel for each term.

most_named_layers <- 40
most_plotted_terms <- 12

plot_coefficients <- function(fit, call = caller_env()) {
  x <- fit$multiplex
  table <- covariate_table(fit, 0.95, call)
  all_terms <- unique(table$term)
  terms <- utils::head(all_terms, most_plotted_terms)
  table <- table[table$term %in% terms, ]
  ranked <- order(table$estimate[table$term == terms[1]], na.last = FALSE, decreasing = TRUE)
  table$rank <- match(table$layer, x$layers[ranked])
  table$term <- factor(table$term, terms)
  drawn <- table[!is.na(table$estimate), ]
  named <- length(x$layers) <= most_named_layers
  colour <- plot_colours[["mark"]]
  ggplot2::ggplot(drawn, ggplot2::aes(.data$estimate, .data$rank)) +
    ggplot2::geom_blank(ggplot2::aes(x = 0), table) +
    ggplot2::geom_vline(xintercept = 0, colour = plot_colours[["rule"]], linetype = 3) +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high),
                            colour = colour, alpha = if (named) 1 else 0.35,
                            linewidth = if (named) 0.5 else 0.25, na.rm = TRUE) +
    ggplot2::geom_point(colour = plot_colours[["positive"]], size = if (named) 1.5 else 0.5) +
    ggplot2::scale_x_continuous(n.breaks = 4) +
    ggplot2::scale_y_continuous(breaks = if (named) seq_along(ranked),
                                labels = if (named) short_names(x, 26)[ranked]) +
    ggplot2::facet_wrap("term", ncol = min(length(terms), 4), scales = "free_x") +
    ggplot2::labs(
      x = if (fit$type == "binary") "Change in the log-odds of a link" else
        "Change in the log of the mean weight",
      y = if (!named) paste("Layers, by", terms[1]),
      caption = wrap_caption(c(
        "Lines are 95% intervals, clustered by dyad.",
        if (nrow(drawn) < nrow(table)) {
          sprintf("Not drawn, for the reasons in coef(): %s.",
                  count_of(nrow(table) - nrow(drawn), "coefficient"))
        },
        if (length(all_terms) > length(terms)) sprintf("Only the first %d terms.", length(terms)),
        source_caption(x)
      ))
    ) +
    theme_multirecip() + ggplot2::theme(panel.spacing.x = ggplot2::unit(0.9, "lines"))
}
