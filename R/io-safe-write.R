# A file is written in full under another name, and only then takes the place of the old one.

resolve_links <- function(paths) normalizePath(paths, mustWork = FALSE)

# Beside its target, since a rename cannot cross to another disk.
draft_paths <- function(targets) {
  tempfile(rep(".draft", length(targets)), dirname(resolve_links(targets)))
}

# Returns whether it worked.
put_in_place <- function(draft, target) {
  if (file.exists(target)) Sys.chmod(draft, file.mode(target), use_umask = FALSE)
  isTRUE(null_on_trouble(file.rename(draft, resolve_links(target))))
}

# For a single file, which `write(draft)` makes. Returns whether it worked.
write_whole <- function(target, write) {
  draft <- draft_paths(target)
  on.exit(unlink(draft))
  written <- null_on_trouble({
    write(draft)
    TRUE
  })
  isTRUE(written) && put_in_place(draft, target)
}

refuse_target <- function(target, reason, call) {
  raise_error("file", "Cannot write {.file {target}}: {reason}.", call = call)
}

check_targets <- function(targets, call) {
  for (target in targets) {
    if (!dir.exists(dirname(target))) refuse_target(target, "its folder does not exist", call)
    if (dir.exists(target)) refuse_target(target, "it is a folder", call)
    if (file.exists(target) && file.access(target, 2) != 0) {
      refuse_target(target, "it is read-only", call)
    }
  }
}
