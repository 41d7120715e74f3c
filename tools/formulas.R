# Each formula of vignette("method") is followed by a line that names it and its functions, such as
# "*Code (overlap):* `overlaps()`.", and the comment above each such function names the formula.

vignette <- readLines("vignettes/method.Rmd")
code_line <- "^\\*Code \\(([^)]+)\\):\\* "
is_code <- grepl(code_line, vignette)
in_vignette <- unlist(lapply(vignette[is_code], function(line) {
  functions <- regmatches(line, gregexpr("[A-Za-z_]+(?=(\\(\\))?`)", line, perl = TRUE))[[1]]
  paste0(sub(paste0(code_line, ".*"), "\\1", line), ": ", functions)
}))

# The name that the first line of code from `start` on defines.
defined_at <- function(start, lines) {
  rest <- lines[start:length(lines)]
  line <- rest[!grepl("^\\s*(#|//|template)", rest)][1]
  names <- "\\w+(?= <- function)|(?<=^class |^struct )\\w+|\\w+(?=\\()"
  c(regmatches(line, regexpr(names, line, perl = TRUE)), "nothing")[1]
}

tag <- '.*Formula "([^"]+)".*'
files <- list.files(c("R", "src"), "\\.(R|h|cpp)$", recursive = TRUE, full.names = TRUE)
in_code <- unlist(lapply(files, function(file) {
  lines <- readLines(file)
  tagged <- grep(tag, lines)
  sprintf("%s: %s", sub(tag, "\\1", lines[tagged]), vapply(tagged, defined_at, "", lines))
}))

marks <- which(is_code | grepl("^#+ ", vignette))
displayed <- grep("^\\$\\$", vignette)
untraced <- displayed[!is_code[marks[findInterval(displayed, marks) + 1]] %in% TRUE]

problems <- c(
  sprintf("No function is named for the formula on line %d of the vignette.", untraced),
  sprintf("Named in the vignette, but not in the code: %s", setdiff(in_vignette, in_code)),
  sprintf("Named in the code, but not in the vignette: %s", setdiff(in_code, in_vignette))
)
writeLines(problems)
quit(status = as.integer(length(problems) > 0))
