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
  draw <- function(prob) sample.int(length(prob), n_drawn, TRUE, prob) - 1
  # One number for each exporter, importer and product sorts much faster than three columns.
  cell <- (draw(size) * n_countries + draw(size)) * n_products +
    draw(stats::rlnorm(length(products), sdlog = 0.7))
  cell <- sort(cell, method = "radix")
  pair <- as.integer(floor(cell / n_products))
  usable <- which(c(TRUE, diff(cell) > 0) & pair %% as.integer(n_countries + 1) != 0)
  kept <- usable[sort(sample.int(length(usable), n_rows))]
  pair <- pair[kept]
  rows <- data.frame(t = as.integer(year), i = countries[pair %/% as.integer(n_countries) + 1L],
                     j = countries[pair %% as.integer(n_countries) + 1L],
                     k = products[cell[kept] - pair * n_products + 1])
  rows$v <- ceiling(stats::rlnorm(n_rows, 2.5, 3) * 1000) / 1000
  rows$q <- ceiling(rows$v * stats::rlnorm(n_rows, -2) * 1000) / 1000
  rows$q[stats::runif(n_rows) < 0.02] <- NA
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
