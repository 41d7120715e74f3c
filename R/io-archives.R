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

zip_listing <- function(path, reading) {
  null_on_trouble(utils::unzip(path, list = TRUE, unzip = "internal")) %||%
    refuse_archive(basename(path), reading)
}

zip_members <- function(path, reading) zip_listing(path, reading)$Name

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

# Copies all that a connection gives to `path`, and returns its checksum if asked. NULL stands for a
# fault in reading, and never for one in writing.
drain <- function(connection, path, packed, name, reading, checksum = FALSE) {
  force(connection)
  on.exit(close(connection))
  if (!succeeds(open(connection, "rb"))) return(NULL)
  crc <- 0
  repeat {
    bytes <- raw()
    sound <- succeeds(bytes <- readBin(connection, "raw", 2^22))
    check_swelling(append_scratch(bytes, path, name, reading), file.size(packed), name, reading)
    if (!sound) return(NULL)
    if (length(bytes) == 0) return(crc)
    if (checksum) crc <- cpp_update_crc32(crc, bytes)
  }
}

extract_member <- function(archive, member, reading) {
  check_member_size(archive, member, reading)
  path <- scratch_file(reading)
  crc <- drain(unz(archive, member), path, archive, basename(archive), reading, checksum = TRUE)
  if (!isTRUE(crc %in% stored_crcs(archive, member))) refuse_archive(basename(archive), reading)
  path
}

# R does not compare a member with its checksum, which the archive's closing directory keeps 30
# bytes before the member's name. The zip package does, but unpacks with no bound on the size and
# would be one more import.
stored_crcs <- function(archive, member) {
  directory <- read_bytes(archive, 2^22, skip = max(file.size(archive) - 2^22, 0))
  named_at <- grepRaw(charToRaw(member), directory, fixed = TRUE, all = TRUE)
  vapply(named_at[named_at > 30], function(at) {
    sum(as.integer(directory[at - 30:27]) * 256^(0:3))
  }, 0)
}

compressors <- list(gz = gzfile, bz2 = bzfile, xz = xzfile)

end_mark <- charToRaw("\n \t \t\t  \t\t\t \n")

# R reads a stream that is cut short without a word. So a second stream is added to a copy: it
# comes out only if the first was whole.
marked_copy <- function(packed, packing, reading, name = basename(packed)) {
  check_opening(packed, packing, name, reading)
  copy <- copy_to_scratch(packed, name, reading)
  open <- compressors[[packing]]
  marked <- succeeds(with_connection(open(copy), "ab", writeBin, object = end_mark))
  if (!marked || file.size(copy) <= file.size(packed)) refuse_scratch(name, reading)
  copy
}

decompress <- function(packed, packing, name, reading) {
  copy <- marked_copy(packed, packing, reading, name)
  path <- scratch_file(reading)
  drained <- drain(compressors[[packing]](copy), path, packed, name, reading)
  unlink(copy)
  size <- max(file.size(path), 0, na.rm = TRUE) - length(end_mark)
  if (is.null(drained) || size < 0 ||
        !identical(read_bytes(path, length(end_mark), size), end_mark)) {
    survey <- cpp_survey_text(enc2native(path))
    refuse_archive(name, reading, format_count(max(survey$lines, survey$control_line, 1)))
  }
  connection <- file(path, "r+b", raw = TRUE)
  on.exit(close(connection))
  seek(connection, size, rw = "write")
  truncate(connection)
  path
}
