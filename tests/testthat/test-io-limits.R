test_that("a name of a megabyte is refused", {
  path <- text_file("links.csv", "layer,from,to", "a,b,c", paste0("a,", strrep("x", 1e6), ",c"))
  expect_s3_class(result_or_error(read_multiplex(path)), "multirecip_error")
})

test_that("a reader stays within the memory limit, or refuses first", {
  path <- text_file("links.csv.gz", "layer,from,to,weight", rep("a,b,c,1", 3750000))
  withr::local_options(multirecip.memory_limit = 1e6)
  expect_s3_class(result_or_error(read_multiplex(path)), "multirecip_error_memory")
})

test_that("a long name is refused with its place in every kind of file", {
  long <- strrep("x", 10001)
  files <- list(a.csv = c("from,to", paste0("a,", long)), a.mpx = c("#EDGES", paste0(long, ",b,c")),
                a.net = c("*Vertices 2", paste(1, long), "*Arcs", "1 2"),
                a.dl = c("dl n=2", paste("labels: a", long), "data: 0 1 1 0"),
                b.csv = c(",a,b", paste0(long, ",0,1"), "b,1,0"))
  for (name in names(files)) {
    expect_refusal(read_lines_as(files[[name]], name), "limit", "line 2 .* 10,001 bytes")
  }
})

test_that("a small archive may not swell without bound", {
  path <- local_file(raw(), "links.csv.gz")
  write_lines(strrep("a", 1e6), gzfile(path))
  writeBin(rep(file_bytes(path), 120), path)
  expect_refusal(read_multiplex(path), "limit", "unpacks to more than 100 MB")
})

test_that("every reader keeps to the memory limit", {
  skip_if_not_installed("xml2")
  x <- simulate_trade(30, 3, seed = 1)
  for (name in written_file_names()) {
    path <- file.path(withr::local_tempdir(), name)
    write_multiplex(x, path)
    unlink(paste0(path, ".meta"))
    withr::with_options(list(multirecip.memory_limit = 2e4),
                        expect_refusal(read_multiplex(path), "memory", "Reading x"))
  }
})

test_that("a temporary folder with no room is not blamed on the file", {
  path <- text_file("links.csv.gz", "from,to", "a,b")
  reading <- start_reading()
  reading$scratch <- file.path(path, "below a file")
  sources <- list(new_source(path), new_source(zip_folder(dirname(path)), "links.csv.gz"),
                  new_source(local_file(iconv("from,to\n", "UTF-8", "UTF-16", toRaw = TRUE)[[1]])))
  for (source in sources) expect_refusal(open_text(source, reading), "temporary_disk", "TMPDIR")
})

test_that("long names in a data frame of trade, and counts that add up past a limit, are refused", {
  long <- paste0(strrep("x", 1e5), 1:2)
  expect_refusal(read_comtrade(report(1, partner = long)), "limit", "partner_iso.*row 1")
  reports <- data.frame(Reporter = "a", Partner = factor(long), Item = "Wheat", Year = 2020,
                        Element = "Export value", Value = 1)
  expect_refusal(read_faostat(reports), "limit")
  project <- rep(c("*Network a", "*Vertices 900000", "*Arcs", "1 2"), 9)
  expect_refusal(read_lines_as(project, "x.paj"), "damaged_file", "line 6")
  skip_if_not_installed("xml2")
  withr::local_options(multirecip.memory_limit = 2e6)
  expect_refusal(read_lines_as(name = "x.graphml", c(
    "<graphml>", sprintf('<key id="k%d" for="edge"/>', 1:300), "<graph>",
    '<node id="a"/><node id="b"/>', rep('<edge source="a" target="b"/>', 300), "</graph></graphml>"
  )), "memory", "300 attributes")
})
