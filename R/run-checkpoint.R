# A checkpoint is a folder with `checkpoint.rds`, which says what is being computed, and a file
# `block-N.rds` for each finished job. Each file appears whole or not at all.

manifest_file <- function(folder) file.path(folder, "checkpoint.rds")
block_file <- function(checkpoint, k) file.path(checkpoint$folder, sprintf("block-%06d.rds", k))

read_rds_or_null <- function(path) {
  if (file.exists(path)) null_on_trouble(readRDS(path))
}

save_whole <- function(value, path) {
  if (!write_whole(path, function(draft) saveRDS(value, draft, compress = FALSE))) {
    raise_error("checkpoint", c("Could not write {.file {path}}.",
                                i = "Check the folder's permissions and the disk's free space."),
                call = NULL)
  }
}

# Plain bytes give the same sum in every version of R, as a serialised object need not.
fingerprint <- function(x) {
  path <- tempfile()
  on.exit(unlink(path))
  connection <- file(path, "wb")
  for (part in unclass(x)[c("layers", link_fields)]) {
    if (is.character(part)) part <- enc2utf8(part)
    writeBin(part, connection, endian = "little", useBytes = TRUE)
  }
  close(connection)
  unname(tools::md5sum(path))
}

# Returns NULL for no folder. `memo` is stored with a new checkpoint, and an old one returns its
# own.
open_checkpoint <- function(folder, x, call, settings, memo = NULL) {
  if (is.null(folder)) return(NULL)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  wanted <- list(format_version = current_format_version, data = fingerprint(x),
                 settings = settings, memo = memo)
  if (length(list.files(folder)) == 0) save_whole(wanted, manifest_file(folder))
  found <- read_rds_or_null(manifest_file(folder))
  if (is.list(found)) check_version(found, call)
  problem <- checkpoint_problem(found, wanted)
  if (!is.null(problem)) {
    raise_error("checkpoint", c(
      "The folder {.file {folder}} {problem}.",
      i = "Give an empty folder as {.arg checkpoint}, or make the call as it was first made."
    ), call = call)
  }
  list(folder = normalizePath(folder), data = found$data, memo = found$memo)
}

checkpoint_problem <- function(found, wanted) {
  if (!is.list(found)) return("holds files that are no checkpoint")
  if (!identical(found$data, wanted$data)) return("is a checkpoint of other data")
  same <- vapply(names(wanted$settings), function(name) {
    isTRUE(all.equal(found$settings[[name]], wanted$settings[[name]], tolerance = 0))
  }, NA)
  if (!all(same)) paste("is a checkpoint with other settings:", toString(names(same)[!same]))
}

sees_checkpoint <- function(checkpoint) {
  !is.null(checkpoint) &&
    identical(read_rds_or_null(manifest_file(checkpoint$folder))$data, checkpoint$data)
}

has_block <- function(checkpoint, k) !is.null(checkpoint) && file.exists(block_file(checkpoint, k))

# A block that is damaged, or not this one, is dropped and so done again.
read_block <- function(checkpoint, k) {
  if (!has_block(checkpoint, k)) return(NULL)
  saved <- read_rds_or_null(block_file(checkpoint, k))
  if (is.list(saved) && identical(saved$data, checkpoint$data) && isTRUE(saved$number == k)) {
    return(saved$result)
  }
  unlink(block_file(checkpoint, k))
  NULL
}

write_block <- function(checkpoint, k, result) {
  if (is.null(checkpoint)) return(invisible())
  save_whole(list(data = checkpoint$data, number = k, result = result), block_file(checkpoint, k))
}
