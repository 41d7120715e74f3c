test_that("nothing in a name is left for HTML or Markdown to read", {
  html <- report_html(data.frame(`<i>` = "`a`\n\u00e9", n = 1200, p = 0.012345,
                                 check.names = FALSE), "*")
  expect_match(html, "<th>&#60;i&#62;</th>", fixed = TRUE)
  expect_match(html, "<td>&#96;a&#96;&#10;&#233;</td>", fixed = TRUE)
  expect_match(html, ">1&#44;200<.*>0&#46;0123<")
  expect_match(report_html(c("a", NA)), "<p>a</p>\n<p>NA</p>", fixed = TRUE)
  expect_no_match(report_html(data.frame(a = character()), "Nothing"), "Nothing")
  expect_error(report_html(1), class = "multirecip_error_argument")
})
