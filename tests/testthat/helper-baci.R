# Simulated rows in BACI's layout and order: a few big traders and products, and skewed values.
# bench/read_baci.R uses these too.
simulate_baci_rows <- function(n_rows, year = 2011, n_countries = 226, n_products = 5000,
                               seed = 1) {
  withr::local_seed(seed)
  countries <- sort(sample(setdiff(4:894, c(10, 490)), n_countries))
  chapters <- sample(setdiff(1:97, 77), n_products, replace = TRUE)
  products <- sort(unique(chapters * 10000L + sample(1:30, n_products, replace = TRUE) * 100L +
                            sample(10:99, n_products, replace = TRUE)))
  size <- stats::rlnorm(n_countries, sdlog = 1.2)
  n_drawn <- ceiling(1.5 * n_rows)
  draw <- function(codes, prob) codes[sample.int(length(codes), n_drawn, TRUE, prob)]
  rows <- data.table::data.table(
    t = as.integer(year), i = draw(countries, size), j = draw(countries, size),
    k = draw(products, stats::rlnorm(length(products), sdlog = 0.7))
  )
  usable <- which(rows$i != rows$j & !duplicated(rows))
  stopifnot(length(usable) >= n_rows)
  rows <- data.table::setDF(lapply(rows, `[`, usable[seq_len(n_rows)]))
  data.table::setorderv(rows, c("i", "j", "k"))
  rows$v <- round(stats::rlnorm(n_rows, 2.5, 3), 3) + 0.001
  rows$q <- replace(round(rows$v * stats::rlnorm(n_rows, -2), 3), stats::runif(n_rows) < 0.02, NA)
  rows
}

# Writes a simulated year and its code tables into `folder`; gives the path of the year's file.
write_simulated_baci <- function(folder, n_rows, year = 2011, ...) {
  rows <- simulate_baci_rows(n_rows, year, ...)
  path <- file.path(folder, sprintf("BACI_HS96_Y%d_V000000.csv", year))
  data.table::fwrite(rows, path, na = "NA", quote = FALSE)
  codes <- sort(unique(c(rows$i, rows$j)))
  iso <- paste0(LETTERS[codes %/% 676 + 24], LETTERS[codes %/% 26 %% 26 + 1],
                LETTERS[codes %% 26 + 1])
  data.table::fwrite(
    data.frame(country_code = codes, country_name = paste("Simulated country", codes),
               country_iso2 = substring(iso, 2), country_iso3 = iso),
    file.path(folder, "country_codes_V000000.csv")
  )
  products <- sprintf("%06d", sort(unique(rows$k)))
  data.table::fwrite(
    data.frame(code = products, description = sprintf("Simulated heading %s: product %s",
                                                      substr(products, 1, 4), products)),
    file.path(folder, "product_codes_HS96_V000000.csv")
  )
  path
}
