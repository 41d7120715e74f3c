saved_formats <- function() list.files(test_path("fixtures"), "^format-", full.names = TRUE)

test_that("objects saved in every format still open and say the same", {
  expect_length(saved_formats(), current_format_version)
  withr::local_pdf(NULL)
  for (folder in saved_formats()) {
    objects <- readRDS(file.path(folder, "objects.rds"))
    tables <- readRDS(file.path(folder, "tables.rds"))
    for (name in names(objects)) {
      object <- objects[[name]]
      table <- if (inherits(object, "null_fit")) coef(object) else as.data.frame(object)
      expect_equal(table[names(tables[[name]])], tables[[name]], label = name)
      expect_output(print(object))
      expect_no_error(plot(object))
    }
    expect_same_values(as.data.frame(layer_coupling(objects$multiplex, calibrate = TRUE)),
                       tables$coupling)
    expect_equal(multiplexity(objects$fit, value = "z"),
                 multiplexity(objects$tests, "weighted", "z"))
  }
})

test_that("files and checkpoints written in every format still open", {
  for (folder in saved_formats()) {
    x <- readRDS(file.path(folder, "objects.rds"))$multiplex
    for (file in c("links.csv", "links.mpx", "links.net")) {
      read <- read_multiplex(file.path(folder, file))
      fields <- c(link_fields, "layers", "labels", "simulated")
      expect_equal(unclass(read)[fields], unclass(x)[fields], label = file)
    }
    copy <- withr::local_tempdir()
    file.copy(dir(file.path(folder, "checkpoint"), full.names = TRUE), copy)
    before <- file.mtime(dir(copy, full.names = TRUE))
    resumed <- layer_coupling(x, calibrate = TRUE, block_size = 2, checkpoint = copy)
    expect_same_values(as.data.frame(resumed), readRDS(file.path(folder, "tables.rds"))$coupling)
    expect_identical(file.mtime(dir(copy, full.names = TRUE)), before)
  }
})

test_that("an object from a newer format gets a clear error", {
  objects <- readRDS(file.path(saved_formats()[1], "objects.rds"))
  for (object in objects[c("multiplex", "fit", "coupling", "units", "groups", "taxonomy")]) {
    object$format_version <- current_format_version + 1L
    expect_error(print(object), "Update the package", class = "multirecip_error_newer_format")
  }
})
