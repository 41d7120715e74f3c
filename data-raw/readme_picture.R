# The README's picture. data-raw/precompute.R runs it.
draw_readme_picture <- function(file) {
  world <- new.env()
  sys.source(file.path("data-raw", "world_trade.R"), world)
  trade <- world$read_world_trade(Sys.getenv("MULTIRECIP_DATA"))[1]
  tests <- multirecip::coupling_test(trade[[1]], "weighted")
  # Marks would tell nothing, since nearly every pair has one.
  significant <- mean(world$weighted_rows(tests)$verdict == "above chance", na.rm = TRUE)
  picture <- plot(tests, value = "correlation", order = "cluster", statistic = "z") +
    ggplot2::labs(
      title = "Which products travel together, and which flow against each other",
      subtitle = paste0("World trade, ", names(trade), ": correlation beyond what the sizes of ",
                        length(trade[[1]]$nodes), " countries and territories explain"),
      caption = sprintf(
        "%.0f%% of pairs are significantly above chance. Grey: a product with itself. Data: %s.",
        floor(100 * significant), if (names(trade) == "2003") "UN Comtrade" else "BACI, CEPII"
      )
    )
  dir.create(dirname(file), showWarnings = FALSE)
  grDevices::png(file, width = 8.4, height = 4.3, units = "in", res = 170)
  on.exit(grDevices::dev.off())
  print(picture + ggplot2::theme(axis.text.y = ggplot2::element_text(size = 8)))
}
