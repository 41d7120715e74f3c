blocks_in <- function(folder) list.files(folder, "^block", full.names = TRUE, recursive = TRUE)

test_that("a stopped run resumes, and repeats only what is missing or damaged", {
  x <- simulate_trade(20, 12, seed = 1)
  folder <- withr::local_tempdir()
  run <- function() layer_coupling(x, checkpoint = folder, block_size = 4)
  expect_identical(run(), layer_coupling(x))
  files <- blocks_in(folder)
  expect_length(files, 6)
  unlink(files[2])
  writeBin(readBin(files[3], "raw", 200), files[3])
  file.copy(files[1], files[4], overwrite = TRUE)
  Sys.setFileTime(files[-2], "2001-01-01")
  expect_identical(run(), layer_coupling(x))
  expect_equal(which(file.mtime(files) > as.POSIXct("2002-01-01")), 2:4)
})

test_that("a folder from other data, other settings or something else is refused and left alone", {
  x <- simulate_trade(20, 5, seed = 2)
  folder <- withr::local_tempdir()
  layer_coupling(x, checkpoint = folder)
  before <- tools::md5sum(dir(folder, full.names = TRUE))
  expect_error(layer_coupling(update_multiplex(x, list(weight = x$weight + 1)),
                              checkpoint = folder),
               "other data", class = "multirecip_error_checkpoint")
  expect_error(layer_coupling(x, calibrate = TRUE, checkpoint = folder), "calibrate",
               class = "multirecip_error_checkpoint")
  expect_error(layer_coupling(x, layers = 1, checkpoint = folder), "pairs",
               class = "multirecip_error_checkpoint")
  expect_identical(tools::md5sum(dir(folder, full.names = TRUE)), before)
  unlink(file.path(folder, "checkpoint.rds"))
  expect_error(layer_coupling(x, checkpoint = folder), "no checkpoint",
               class = "multirecip_error_checkpoint")
})

test_that("a sampled test resumes with its own random numbers", {
  x <- simulate_trade(20, 3, seed = 3)
  for (method in c("exact", "bootstrap")) {
    folder <- withr::local_tempdir()
    run <- function() {
      quietly(coupling_test(x, "weighted", method, samples = 120, checkpoint = folder))
    }
    first <- withr::with_seed(1, run())
    unlink(blocks_in(file.path(folder, "weighted-samples"))[2])
    expect_identical(withr::with_seed(2, run()), first)
  }
})

test_that("an empty path is refused before anything is written", {
  x <- simulate_trade(10, 3, seed = 1)
  for (call in alist(layer_coupling(x, checkpoint = ""), coupling_test(x, checkpoint = ""),
                     write_multiplex(x, "", "table"))) {
    expect_error(eval(call), "holds a path", class = "multirecip_error_argument")
  }
})

test_that("damaged bytes anywhere in a block change no result", {
  x <- simulate_trade(20, 12, seed = 1)
  folder <- withr::local_tempdir()
  first <- layer_coupling(x, checkpoint = folder)
  block <- blocks_in(folder)[1]
  bytes <- file_bytes(block)
  for (start in round(seq(30, length(bytes) - 70, length.out = 6))) {
    writeBin(replace(bytes, start + 0:63, as.raw(0)), block)
    expect_identical(layer_coupling(x, checkpoint = folder), first)
  }
})

test_that("a damaged checkpoint.rds is called so, and the folder is left alone", {
  x <- simulate_trade(20, 5, seed = 2)
  folder <- withr::local_tempdir()
  layer_coupling(x, checkpoint = folder)
  bytes <- file_bytes(manifest_file(folder))
  for (damaged in list(raw(), bytes[1:100], replace(bytes, 200, !bytes[200]))) {
    writeBin(damaged, manifest_file(folder))
    before <- tools::md5sum(dir(folder, full.names = TRUE))
    expect_refusal(layer_coupling(x, checkpoint = folder), "checkpoint", "rds' is damaged")
    expect_identical(tools::md5sum(dir(folder, full.names = TRUE)), before)
  }
  saveRDS(list(format_version = current_format_version + 1L), manifest_file(folder))
  expect_refusal(layer_coupling(x, checkpoint = folder), "newer_format", "Update")
})
