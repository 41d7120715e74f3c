library(testthat)
library(multirecip)

test_check("multirecip")
