# Builds the site from the installed package, without asking any server.

options(pkgdown.internet = FALSE)
# downlit looks for the site of each package that the pages mention, unless its cache has an answer.
cache <- tempfile()
dir.create(file.path(cache, "downlit"), recursive = TRUE)
Sys.setenv(RMARKDOWN_PREVIEW_DIR = cache)
for (name in union(.packages(all.available = TRUE), desc::desc_get_deps()$package)) {
  saveRDS(NULL, file.path(cache, "downlit", name))
}

pkgdown::build_site(install = FALSE, new_process = FALSE, preview = FALSE)

home <- xml2::read_html("site/index.html")
links <- xml2::xml_attr(xml2::xml_find_all(home, "//a[@href]"), "href")
pages <- sub("#.*", "", links[!grepl("^(#|[a-z]+:)", links)])
dead <- pages[!file.exists(file.path("site", pages))]
if (length(dead) > 0) stop("The home page links to missing pages: ", toString(dead), call. = FALSE)
