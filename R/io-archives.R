# Unpacking zip archives and compressed files, with proof that they were whole.

packing_of <- function(path) {
  marks <- list(zip = c(0x50, 0x4b, 3, 4), gz = c(0x1f, 0x8b), bz2 = c(0x42, 0x5a, 0x68),
                xz = c(0xfd, 0x37, 0x7a, 0x58, 0x5a))
  found <- names(marks)[vapply(marks, starts_with_bytes, NA, bytes = read_bytes(path, 5))]
  if (length(found) > 0) found
}

refuse_archive <- function(name, reading, lines = NULL) {
  raise_error("damaged_file", c(
    "{.file {name}} is cut short or damaged{if (!is.null(lines)) paste(', by line', lines)}.",
    i = "Download or copy it again."
  ), call = reading$call)
}

zip_members <- function(path, reading) {
  null_on_trouble(utils::unzip(path, list = TRUE, unzip = "internal")$Name) %||%
    refuse_archive(basename(path), reading)
}

is_workbook <- function(path, reading) {
  identical(packing_of(path), "zip") && "xl/workbook.xml" %in% zip_members(path, reading)
}

# The path of a plain copy of the source, or of the source itself if it is plain.
extract_source <- function(source, reading) {
  path <- source$path
  if (!is.null(source$member)) path <- extract_member(path, source$member, reading)
  packing <- packing_of(path)
  if (is.null(packing) || packing == "zip") return(path)
  decompress(path, packing, source$name, reading)
}

# Copies all that a connection gives to `path`, and returns its checksum if asked.
drain <- function(connection, path, checksum = FALSE) {
  force(connection)
  on.exit(close(connection))
  output <- file(path, "wb")
  on.exit(close(output), add = TRUE)
  crc <- 0
  while (length(bytes <- readBin(connection, "raw", 2^20)) > 0) {
    writeBin(bytes, output)
    if (checksum) crc <- cpp_update_crc32(crc, bytes)
  }
  crc
}

# R does not compare a member with its checksum, which the archive's closing directory keeps 30
# bytes before the member's name. The zip package does, but unpacks with no bound on the size and
# would be one more import.
extract_member <- function(archive, member, reading) {
  path <- scratch_file(reading)
  crc <- null_on_trouble(drain(unz(archive, member, "rb"), path, checksum = TRUE))
  directory <- read_bytes(archive, 2^22, skip = max(file.size(archive) - 2^22, 0))
  named_at <- grepRaw(charToRaw(member), directory, fixed = TRUE, all = TRUE)
  stored <- vapply(named_at[named_at > 30], function(at) {
    sum(as.integer(directory[at - 30:27]) * 256^(0:3))
  }, 0)
  if (!isTRUE(crc %in% stored)) refuse_archive(basename(archive), reading)
  path
}

compressors <- list(gz = gzfile, bz2 = bzfile, xz = xzfile)

# R reads a stream that is cut short without a word. So a second stream is added to a copy: it
# comes out only if the first was whole.
decompress <- function(packed, packing, name, reading) {
  mark <- charToRaw("\n \t \t\t  \t\t\t \n")
  copy <- scratch_file(reading)
  file.copy(packed, copy, copy.mode = FALSE)
  ending <- compressors[[packing]](copy, "ab")
  writeBin(mark, ending)
  close(ending)
  path <- scratch_file(reading)
  drained <- null_on_trouble(drain(compressors[[packing]](copy, "rb"), path))
  unlink(copy)
  size <- file.size(path) - length(mark)
  if (is.null(drained) || size < 0 || !identical(read_bytes(path, length(mark), size), mark)) {
    survey <- cpp_survey_text(enc2native(path))
    refuse_archive(name, reading, format_count(max(survey$lines, survey$control_line, 1)))
  }
  connection <- file(path, "r+b", raw = TRUE)
  on.exit(close(connection))
  seek(connection, size, rw = "write")
  truncate(connection)
  path
}
