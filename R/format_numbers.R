format_count <- function(x) {
  format(x, big.mark = ",", decimal.mark = ".", scientific = 12, digits = 15, trim = TRUE)
}

format_decimals <- function(x, digits = 3) sprintf("%.*f", digits, x)

format_share <- function(x) paste0(format(signif(100 * x, 2), scientific = 4, trim = TRUE), "%")

# "1 link", "2,000 links".
count_of <- function(n, noun) paste0(format_count(n), " ", noun, if (n != 1) "s")

format_p_values <- function(p) {
  replace(trimws(formatC(p, digits = 2, format = "g")), which(p < 1e-300), "<1e-300")
}

format_bytes <- function(bytes) {
  format(structure(bytes, class = "object_size"), units = "auto", standard = "SI")
}
