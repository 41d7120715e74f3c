# The unpacked bytes of a source, a piece at a time, with no plain copy on disk.

open_unpacked <- function(source, path = source$path) {
  if (!is.null(source$member)) return(unz(path, source$member, "rb"))
  unpack <- compressors[[packing_of(path) %||% "none"]]
  if (is.null(unpack)) file(path, "rb", raw = TRUE) else unpack(path, "rb")
}

# The first bytes, unchecked; NULL if they cannot be had.
peek_source <- function(source, n) {
  input <- null_on_trouble(open_unpacked(source))
  if (is.null(input)) return(NULL)
  on.exit(close(input))
  null_on_trouble(readBin(input, "raw", n))
}

# A guess for compressed files: gzip keeps only the last 32 bits of the size, and the others none.
unpacked_size <- function(source, reading) {
  size <- file.size(source$path)
  if (!is.null(source$member)) {
    listed <- zip_listing(source$path, reading)
    return(max(listed$Length[listed$Name == source$member]))
  }
  packing <- packing_of(source$path) %||% "none"
  if (packing == "none") return(size)
  if (packing != "gz" || size > 2e8) return(20 * size)
  max(size, sum(as.integer(read_bytes(source$path, 4, max(size - 4, 0))) * 256^(0:3)))
}

# Calls `take(bytes, is_last)` with each piece. `line()` tells how far that has got. Damage to an
# archive shows first as a faulty line, so such a fault counts only if the archive proves whole.
stream_source <- function(source, size, take, line, reading) {
  proof <- proof_of_whole(source, reading)
  refuse <- function() refuse_archive(source$name, reading, format_count(line()))
  input <- null_on_trouble(open_unpacked(source, proof$path)) %||% refuse()
  on.exit({
    close(input)
    if (proof$path != source$path) unlink(proof$path)
  })
  next_piece <- function() null_on_trouble(readBin(input, "raw", size)) %||% refuse()
  crc <- 0
  n_bytes <- 0
  fault <- NULL
  piece <- next_piece()
  while (length(following <- next_piece()) == size) {
    if (!is.null(proof$crc)) crc <- cpp_update_crc32(crc, piece)
    fault <- fault %||% fault_of(take(piece, FALSE), proof)
    piece <- following
    n_bytes <- n_bytes + size
    check_swelling(n_bytes, file.size(source$path), source$name, reading)
  }
  piece <- c(piece, following)
  if (!ends_whole(piece, crc, proof)) refuse()
  if (!is.null(fault)) rlang::cnd_signal(fault)
  take(utils::head(piece, length(piece) - length(proof$mark)), TRUE)
}

fault_of <- function(code, proof) {
  tryCatch({
    force(code)
    NULL
  }, multirecip_error = function(error) {
    is_packed <- length(c(proof$crc, proof$mark)) > 0
    if (!is_packed || inherits(error, c("multirecip_error_memory", "multirecip_error_limit"))) {
      rlang::cnd_signal(error)
    }
    error
  })
}

ends_whole <- function(last_piece, crc, proof) {
  identical(utils::tail(last_piece, length(proof$mark)), proof$mark) &&
    (is.null(proof$crc) || cpp_update_crc32(crc, last_piece) %in% proof$crc)
}

# The `path` to read, and the `crc` that it must have or the `mark` that it must end in.
proof_of_whole <- function(source, reading) {
  proof <- list(path = source$path, mark = raw())
  if (!is.null(source$member)) return(c(proof, list(crc = stored_crcs(source$path, source$member))))
  packing <- packing_of(source$path)
  if (is.null(packing)) return(proof)
  list(path = marked_copy(source$path, packing, reading, source$name), mark = end_mark)
}
