read_matrix <- function(...) utils::read.csv(text = c(...), row.names = 1)

test_that("a list of adjacency data frames gives a layer for each", {
  layers <- list(advice = read_matrix(",Ada,Bo,Cy", "Ada,0,3,0", "Bo,0,0,0", "Cy,1,0,0"),
                 lunch = read_matrix(",Ada,Bo,Cy", "Ada,0,0,0", "Bo,0,0,2", "Cy,0,0,0"))
  expect_read_as(as_multiplex(layers), c("advice Ada Bo 3", "advice Cy Ada 1", "lunch Bo Cy 2"))
})

test_that("a Total row and column that hold the sums are no node", {
  advice <- as.matrix(read_matrix(
    ",Ada,Bo,Cy,Total",
    "Ada,0,3,4,7",
    "Bo,0,0,2,2",
    "Cy,1,0,0,1",
    "Total,1,3,6,10"
  ))
  expect_links_or_refusal(
    as_multiplex(list(advice = advice)),
    c("advice Ada Bo 3", "advice Ada Cy 4", "advice Bo Cy 2", "advice Cy Ada 1"), "Total"
  )
})

test_that("names that read.csv() respelt match their twins when the matrix is transposed", {
  # The file has importers in its rows, so it is transposed.
  ore <- t(read_matrix(
    ",United States,New Zealand,Peru",
    "United States,0,5,8",
    "New Zealand,3,0,0",
    "Peru,0,0,0"
  ))
  x <- expect_read_as(as_multiplex(list(ore = ore)), c(
    "ore New Zealand United States 5", "ore Peru United States 8", "ore United States New Zealand 3"
  ))
  expect_length(x$nodes, 3)
})

test_that("X1 and 1 are one node when only some layers kept their row names", {
  advice <- as.matrix(read_matrix(",1,2,3", "1,0,3,0", "2,0,0,0", "3,1,0,0"))
  lunch <- as.matrix(utils::read.csv(text = c("1,2,3", "0,0,0", "0,0,2", "0,0,0")))
  expect_links_or_refusal(as_multiplex(list(advice = advice, lunch = lunch)),
                          c("advice 1 2 3", "advice 3 1 1", "lunch 2 3 2"), "X1")
})

test_that("layers stacked first, as sna has them, are known by the array's shape", {
  stack <- array(0, c(2, 4, 4))
  stack[1, 1, 2] <- 3
  stack[1, 4, 1] <- 1
  stack[2, 2, 3] <- 2
  expect_read_as(as_multiplex(stack), c("1 1 2 3", "1 4 1 1", "2 2 3 2"))
})

test_that("layers stacked first in a 5 x 5 x 5 array are known by the names", {
  people <- c("Ada", "Bo", "Cy", "Di", "Ed")
  layers <- c("advice", "lunch", "email", "phone", "sport")
  stack <- array(0, c(5, 5, 5), list(layers, people, people))
  stack["advice", "Ada", "Bo"] <- 3
  stack["lunch", "Bo", "Cy"] <- 2
  stack["sport", "Ed", "Ada"] <- 1
  x <- expect_read_as(as_multiplex(stack), c("advice Ada Bo 3", "lunch Bo Cy 2", "sport Ed Ada 1"))
  expect_identical(x$layers, layers)
})

test_that("layers stacked first in a 5 x 5 x 5 array are known by the names of the dimensions", {
  stack <- array(0, c(5, 5, 5), list(layer = 1:5, from = 1:5, to = 1:5))
  stack[1, 2, 3] <- 4
  stack[5, 4, 1] <- 2
  expect_read_as(as_multiplex(stack), c("1 2 3 4", "5 4 1 2"))
})

trade <- simulate_trade(7, 3, seed = 2, links = 70)
cells <- as.array(trade)
one <- cells[, , 1]
expect_trade <- function(x, expected = trade) {
  x <- suppressMessages(x)
  expect_identical(unname(as.array(x)), unname(as.array(expected)))
  expect_null(x$sides)
}

test_that("totals are known by their name or by their values, wherever they stand", {
  bare <- unname(one)
  with_loops <- one + diag(7)
  first <- cbind(World = rowSums(one), one)
  first <- rbind(World = colSums(first), first)
  blank_corner <- replace(stats::addmargins(one), 64, NA)
  for (matrix in list(stats::addmargins(one), stats::addmargins(with_loops), first, blank_corner,
                      cbind(one, rowSums(one)), rbind(one, Yhteensa = colSums(one)),
                      cbind(bare, rowSums(bare)), unname(stats::addmargins(one)),
                      cbind(one, "Total exports" = signif(rowSums(one), 3)))) {
    expect_trade(as_multiplex(matrix), trade[, 1])
  }
  expect_trade(as_multiplex(stats::addmargins(cells)))
  expect_message(as_multiplex(cbind(one, All = rowSums(one))), "Left out the column \"All\"")
})

test_that("a node that holds no totals stays, with a message if its name suggests them", {
  renamed <- one
  dimnames(renamed) <- rep(list(c(trade$nodes[-7], "Total")), 2)
  expect_message(x <- as_multiplex(renamed), "Kept \"Total\"", class = "multirecip_message_total")
  expect_trade(x, trade[, 1])
  one[7, ] <- c(colSums(one[-7, -7]), 0)
  expect_length(as_multiplex(one)$nodes, 7)
})

test_that("respelt names find their twins, and names that only look respelt stay", {
  names <- c("C\u00f4te d'Ivoire", "A-B", "A B", "4", "if", "a.b", "x_y z")
  dimnames(one) <- list(names, make.names(names, unique = TRUE))
  for (matrix in list(one, t(one))) expect_identical(as_multiplex(matrix)$nodes, names)
  expect_identical(as_multiplex(read_matrix(",004,010", "004,0,2", "010,3,0"))$nodes, c("4", "10"))
  padded <- read_matrix(", Peru,Chile ", "Peru,0,2", "Chile,3,0")
  names(padded) <- make.names(c(" Peru", "Chile "))
  expect_identical(as_multiplex(padded)$nodes, c("Peru", "Chile"))
  both <- matrix(c(0, 1, 2, 0), 2, dimnames = rep(list(c("1", "X1")), 2))
  expect_identical(as_multiplex(list(both, both[2:1, ], both[2, 2, drop = FALSE]))$nodes,
                   c("1", "X1"))
  colnames(one) <- paste0("V", 2:8)
  expect_message(expect_identical(as_multiplex(one)$nodes, names), "counted off")
})

test_that("layers are found on any dimension that the shape or the names show", {
  for (order in list(c(3, 1, 2), c(1, 3, 2))) {
    turned <- aperm(cells, order)
    expect_trade(as_multiplex(turned))
    expect_trade(as_multiplex(unname(turned)))
    expect_trade(as_multiplex(array(turned, dim(turned), unname(dimnames(turned)))))
    expect_trade(as_multiplex(array(turned, dim(turned), lapply(dim(turned), seq_len))))
  }
  cube <- unname(as.array(simulate_trade(5, 5, seed = 1, links = 60)))
  expect_silent(as_multiplex(cube))
  expect_message(as_multiplex(aperm(cube, c(3, 1, 2))), "aperm")
  expect_message(as_multiplex(t(one)), "from \"to\" to \"from\"")
})

test_that("a data frame laid out as a matrix is one, however its rows are named", {
  frame <- as.data.frame(one)
  dashed <- as.data.frame(replace(one, diag(7) == 1, "-"))
  numbered <- data.frame(id = 1:7, rlang::set_names(frame, 1:7), row.names = NULL)
  for (table in list(frame, dashed, numbered, data.frame(frame, row.names = NULL),
                     data.table::as.data.table(one, keep.rownames = TRUE),
                     as.data.frame(unname(one)), as.data.frame(stats::addmargins(one)))) {
    expect_trade(as_multiplex(table), trade[, 1])
  }
  dashed[1, 2] <- "many"
  expect_refusal(as_multiplex(dashed), "weight", "row \"C1\", column \"C2\" is not a number")
  expect_refusal(as_multiplex(data.frame(p = 1:3, q = c(2, 3, 1), r = 5:7)), "column", "source")
})
