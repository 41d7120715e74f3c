test_that("the right null takes out shared structure, and leaves planted coupling", {
  withr::local_seed(1)
  for (world in c("distance", "towns", "sides")) {
    case <- shared_structure_world(world, 80, 24)
    right <- mean(rejections(case$x, case$null)["share", ])
    expect_gt(right, 0.02, label = world)
    expect_lt(right, 0.08, label = world)
    expect_gt(min(rejections(case$x[, 1:6], NULL)["share", ]), 0.8, label = world)
    planted <- shared_structure_world(world, 80, 5, coupling = 0.3)
    found <- rejections(planted$x, planted$null, "multiplexity")
    expect_gt(min(found["share", ]), 0.8, label = world)
  }
})
