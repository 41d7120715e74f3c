# A checkpoint is a folder with `checkpoint.rds`, which says what is being computed, and a file
# `block-N.rds` for each finished job. Each file appears whole or not at all, and holds a checksum.

manifest_file <- function(folder) file.path(folder, "checkpoint.rds")
block_file <- function(checkpoint, k) file.path(checkpoint$folder, sprintf("block-%06d.rds", k))

read_rds_or_null <- function(path) {
  if (file.exists(path)) null_on_trouble(readRDS(path))
}

checksum_of <- function(bytes) cpp_update_crc32(0, bytes)

# The bytes are checked before they are unpacked, so damage can change nothing unseen.
save_sealed <- function(value, path) {
  bytes <- serialize(value, NULL)
  sealed <- list(format_version = current_format_version, checksum = checksum_of(bytes),
                 bytes = bytes)
  if (!write_whole(path, function(draft) saveRDS(sealed, draft, compress = FALSE))) {
    raise_error("checkpoint", c("Could not write {.file {path}}.",
                                i = "Check the folder's permissions and the disk's free space."),
                call = NULL)
  }
}

# NULL for what is damaged. Format 1 had no seal, and its files come back as they are if `plain`.
unseal <- function(saved, plain) {
  if (!is.list(saved)) return(NULL)
  if (!is.raw(saved[["bytes"]])) return(if (plain) saved)
  if (identical(saved[["checksum"]], checksum_of(saved$bytes))) unserialize(saved$bytes)
}

# Plain bytes give the same sum in every version of R, as a serialised object need not. Fields that
# are NULL add nothing, so the sums of format 1 still hold.
fingerprint <- function(x, extras = c("undirected", "sides")) {
  path <- tempfile()
  on.exit(unlink(path))
  connection <- file(path, "wb")
  fields <- c("layers", "nodes", "directed", "offsets", "from", "to", "weight", extras)
  for (part in Filter(Negate(is.null), unclass(x)[fields])) {
    if (is.character(part)) part <- enc2utf8(part)
    writeBin(part, connection, endian = "little", useBytes = TRUE)
  }
  close(connection)
  unname(tools::md5sum(path))
}

# In the current format, or NULL if it is missing or damaged.
read_manifest <- function(folder, call = NULL) {
  saved <- read_rds_or_null(manifest_file(folder))
  if (isTRUE(version_of(saved) > current_format_version)) {
    check_version(structure(saved, class = "checkpoint"), call)
  }
  found <- unseal(saved, plain = identical(version_of(saved), 1L))
  if (is_number(version_of(found)) && rlang::is_string(found[["data"]])) {
    check_version(structure(found, class = "checkpoint"), call)
  }
}

# Returns NULL for no folder. `memo` is stored with a new checkpoint, and an old one returns its
# own.
open_checkpoint <- function(folder, x, call, settings, memo = NULL) {
  if (is.null(folder)) return(NULL)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  wanted <- list(format_version = current_format_version, data = fingerprint(x),
                 settings = settings, memo = memo)
  if (length(list.files(folder)) == 0) save_sealed(wanted, manifest_file(folder))
  found <- read_manifest(folder, call)
  if (is.null(found)) refuse_folder(folder, call)
  plain <- isTRUE(found[["plain_blocks"]])
  # Format 1 knew nothing of undirected layers or sides, so such blocks are wrong and done again.
  outdated <- plain && found$data != wanted$data && found$data == fingerprint(x, NULL)
  if (outdated) found$data <- wanted$data
  check_same_run(found, wanted, folder, call)
  if (outdated) save_sealed(replace(wanted, "memo", list(found$memo)), manifest_file(folder))
  list(folder = normalizePath(folder), data = found$data, memo = found$memo,
       plain_blocks = plain && !outdated)
}

refuse_folder <- function(folder, call) {
  if (file.exists(manifest_file(folder))) {
    raise_error("checkpoint", c(
      "{.file {manifest_file(folder)}} is damaged or cannot be read, so the blocks beside it cannot
       be matched to this call.",
      i = "Put back a copy of that file, or start again with an empty folder. Nothing was changed."
    ), call = call)
  }
  raise_error("checkpoint", c("The folder {.file {folder}} holds files that are no checkpoint.",
                              i = "Give an empty folder as {.arg checkpoint}."), call = call)
}

check_same_run <- function(found, wanted, folder, call) {
  names <- union(names(wanted$settings), names(found$settings))
  same <- vapply(names, function(name) {
    isTRUE(all.equal(found$settings[[name]], wanted$settings[[name]], tolerance = 0))
  }, NA)
  problem <- if (found$data != wanted$data) "of other data" else
    if (!all(same)) paste("with other settings:", toString(names[!same]))
  if (is.null(problem)) return(invisible())
  raise_error("checkpoint", c(
    "The folder {.file {folder}} is a checkpoint {problem}.",
    i = "Give an empty folder as {.arg checkpoint}, or make the call as it was first made."
  ), call = call)
}

sees_checkpoint <- function(checkpoint) {
  !is.null(checkpoint) && identical(read_manifest(checkpoint$folder)$data, checkpoint$data)
}

has_block <- function(checkpoint, k) !is.null(checkpoint) && file.exists(block_file(checkpoint, k))

# A block that is damaged, or not this one, is dropped and so done again.
read_block <- function(checkpoint, k) {
  if (!has_block(checkpoint, k)) return(NULL)
  saved <- unseal(read_rds_or_null(block_file(checkpoint, k)), checkpoint$plain_blocks)
  if (identical(saved[["data"]], checkpoint$data) && isTRUE(saved[["number"]] == k)) {
    return(saved$result)
  }
  unlink(block_file(checkpoint, k))
  NULL
}

write_block <- function(checkpoint, k, result) {
  if (is.null(checkpoint)) return(invisible())
  save_sealed(list(data = checkpoint$data, number = k, result = result), block_file(checkpoint, k))
}
