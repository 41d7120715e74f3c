format_count <- function(x) {
  format(x, big.mark = ",", decimal.mark = ".", scientific = 12, digits = 15, trim = TRUE)
}

format_share <- function(x) paste0(format(signif(100 * x, 2), scientific = 4, trim = TRUE), "%")

# "1 link", "2,000 links".
count_of <- function(n, noun, plural = paste0(noun, "s")) {
  paste(format_count(n), if (n == 1) noun else plural)
}
