# Each input past a limit must be refused within two seconds, under a cap of 2 GB, and R must go on.
# All files are made here. Linux only, for the cap: Rscript bench/limits.R

source("bench/common.R")

write_packed <- function(path, first, piece, times) {
  pack <- switch(tools::file_ext(path), gz = gzfile, bz2 = bzfile, xz = xzfile)
  stream <- function(text) {
    connection <- pack(path, "wb")
    writeLines(text, connection)
    close(connection)
    readBin(path, "raw", file.size(path))
  }
  writeBin(c(stream(first), rep(stream(piece), times)), path)
}

write_far_cell <- function(path, rows, columns) {
  book <- openxlsx::buildWorkbook(data.frame(layer = "a", from = c("p", "r"), to = "q", weight = 2))
  for (k in seq_along(rows)) {
    openxlsx::writeData(book, 1, "note", startRow = rows[k], startCol = columns[k])
  }
  openxlsx::saveWorkbook(book, path)
}

# Each file is named for what is wrong with it.
write_inputs <- function(folder) {
  at <- function(name) file.path(folder, name)
  long <- strrep("x", 1e7)
  writeLines(c("layer,from,to", "a,b,c", paste0("a,", long, ",c")), at("long-name.csv"))
  writeLines(c("layer,from,to,weight", paste0("a,b,c,", strrep("1", 1e7))), at("long-number.csv"))
  writeLines(long, at("one-long-line.csv"))
  writeLines(strrep(",", 1e7), at("only-commas.csv"))
  writeLines(c("#EDGES", paste0("a,", long, ",c")), at("long-name.mpx"))
  writeLines(c("*Vertices 2", paste("1", long), "*Arcs", "1 2"), at("long-name.net"))
  writeLines(sprintf("<graphml><graph><node id='%s'/></graph></graphml>", substr(long, 1, 5e6)),
             at("long-name.graphml"))
  writeLines(c("*Vertices 2000000000", "*Arcs", "1 2"), at("claimed-nodes.net"))
  writeLines(c("dl n=1000000 nm=1000000", "data:", "0 1"), at("claimed-cells.dl"))
  writeLines(c("*Vertices 200000", "*Matrix", "0 1"), at("claimed-cells.net"))
  rows <- rep("a,b,c,1", 1.25e6)
  for (packing in c("gz", "bz2", "xz")) {
    write_packed(at(paste0("5GB-of-rows.csv.", packing)), "layer,from,to,weight", rows, 500)
  }
  write_packed(at("5GB-of-links.net.gz"), "*Intra", rep("1 2 3 1", 1.25e6), 500)
  writeLines(c("layer,from,to,weight", rep(rows, 20)), plain <- tempfile(fileext = ".csv"))
  zip::zipr(at("200MB-of-rows.zip"), plain, compression_level = 6)
  write_far_cell(at("far-cell-below.xlsx"), 1048576, 2)
  write_far_cell(at("far-cells-aside.xlsx"), c(1048576, 1), c(100, 16384))
}

try_inputs <- function(folder) {
  library(multirecip)
  loadNamespace("readxl")
  # The first error of a session loads what formats it.
  try(read_multiplex(tempfile()), silent = TRUE)
  met <- vapply(list.files(folder, full.names = TRUE), function(path) {
    seconds <- system.time(result <- tryCatch(suppressMessages(read_multiplex(path)),
                                              error = identity))[["elapsed"]]
    what <- sprintf("%-24s %8s  %-30s seconds", basename(path),
                    format(structure(file.size(path), class = "object_size"),
                           units = "auto", standard = "SI"),
                    class(result)[1])
    # Notes beside a table are no fault.
    wanted <- if (grepl("aside", path)) "multiplex" else "multirecip_error"
    report_target(what, if (inherits(result, wanted)) seconds else NA, at_most = 2)
  }, NA)
  cat(grep("^VmHWM", readLines("/proc/self/status"), value = TRUE), "\n")
  all(met)
}

folder <- commandArgs(TRUE)
if (length(folder) == 1) quit(status = !try_inputs(folder))
print_machine()
dir.create(folder <- tempfile())
write_inputs(folder)
quit(status = system(paste("ulimit -v 2000000;", shQuote(file.path(R.home("bin"), "Rscript")),
                           "bench/limits.R", shQuote(folder))))
