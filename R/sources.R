# A source is a file on disk or in a zip archive: its `path`, its `member` in the archive or NULL,
# its `name` for messages, and its `key`: the base name in lower case, less any ".gz".

new_source <- function(path, member = NULL) {
  name <- as_utf8(basename(if (is.null(member)) path else as_utf8(member)))
  list(path = path, member = member, name = name, key = file_key(name))
}

file_key <- function(name) sub("\\.(gz|bz2|xz)$", "", tolower(name))

source_keys <- function(sources) vapply(sources, `[[`, "", "key")

source_names <- function(sources) vapply(sources, `[[`, "", "name")

were_found <- function(sources) vapply(sources, function(source) isTRUE(source$found), NA)

# The files that `path` stands for: itself, or all in a folder or archive (marked as `found`).
list_sources <- function(path, reading) {
  if (!is.character(path) || length(path) == 0 || anyNA(path)) {
    refuse_argument(path, "the path of a file or folder", "path", reading$call)
  }
  path <- path.expand(path)
  absent <- path[!file.exists(path) | file.access(path, 4) != 0]
  if (length(absent) > 0) {
    raise_error("file", c(
      "There is no file or folder {.file {absent[1]}} that can be read.",
      i = "The working directory is {.file {getwd()}}."
    ), call = reading$call)
  }
  path <- path[!duplicated(normalizePath(path))]
  unlist(lapply(path, expand_path, reading), recursive = FALSE)
}

expand_path <- function(path, reading) {
  if (dir.exists(path)) {
    files <- sort(list.files(path, full.names = TRUE, recursive = TRUE), method = "radix")
    found <- unlist(lapply(files[file.access(files, 4) == 0], expand_path, reading),
                    recursive = FALSE)
  } else if (identical(packing_of(path), "zip") && !is_workbook(path, reading)) {
    found <- member_sources(path, reading)
  } else {
    return(list(new_source(path)))
  }
  lapply(found, utils::modifyList, list(found = TRUE))
}

member_sources <- function(path, reading) {
  members <- zip_members(path, reading)
  members <- members[!grepl("/$|(^|/)(\\.[^/]*$|__MACOSX/)", members, useBytes = TRUE)]
  lapply(members, new_source, path = path)
}

# The files beside a source whose keys match `pattern`.
sources_beside <- function(source, pattern, reading) {
  beside <- if (is.null(source$member)) {
    files <- list.files(dirname(source$path), full.names = TRUE)
    files <- files[grepl(pattern, file_key(as_utf8(basename(files))), perl = TRUE)]
    lapply(files[!dir.exists(files)], new_source)
  } else {
    Filter(function(other) dirname(as_utf8(other$member)) == dirname(as_utf8(source$member)),
           member_sources(source$path, reading))
  }
  beside[grepl(pattern, source_keys(beside), perl = TRUE)]
}

source_called <- function(source, name, reading) {
  pattern <- paste0("^", gsub("([[:punct:]])", "\\\\\\1", file_key(name)), "$")
  found <- sources_beside(source, pattern, reading)
  if (length(found) > 0) found[[c(which(source_names(found) == name), 1)[1]]]
}

read_bytes <- function(path, n = file.size(path), skip = 0) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  if (skip > 0) seek(connection, skip)
  readBin(connection, "raw", n)
}

starts_with_bytes <- function(bytes, start) identical(bytes[seq_along(start)], as.raw(start))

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
# bytes before the member's name.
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
