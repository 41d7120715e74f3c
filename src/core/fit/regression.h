// Logistic or Poisson regression of a dense table on row effects, column effects and covariates.
#ifndef MULTIRECIP_CORE_FIT_REGRESSION_H
#define MULTIRECIP_CORE_FIT_REGRESSION_H

#include <vector>

#include "core/base/table.h"
#include "core/fit/newton.h"
#include "core/fit/term_system.h"

namespace multirecip {

enum class Link { kLogistic, kPoisson };

// All tables have one shape and are finite, padding included. A cell stands for `trials` cells of
// the data, whose values add up to its `response`. With no trials it is left out, and its response
// is 0. Each row and column that has trials must have a finite optimum.
struct Regression {
  Link link;
  const Table& response;
  const Table& trials;
  std::vector<const Table*> covariates;
  std::vector<double> ridge;  // for each covariate: the loss gains ridge * beta^2 / 2
  double tolerance;           // on each equation, relative to its size or to 1
  // A covariate is absorbed when less than this share of its weighted square is left to it.
  double absorbed_share = 1e-11;
  int most_steps = 200;
  bool is_distinct = false;  // that none is absorbed is known, so early steps can be rough
};

struct Coefficients {
  Margins effects;  // the columns' are padded
  std::vector<double> beta;
};

struct RegressionFit {
  Coefficients coefficients;
  Table predictor;
  Table mean;      // of one trial, also in the cells that are left out
  Table variance;  // of all a cell's trials
  Margins variance_sums;
  Convergence convergence;

  // From the last step. For each covariate, the effects that explain most of it, and whether they
  // and the earlier covariates explain all of it, in which case its coefficient has not moved.
  std::vector<Margins> explained;
  std::vector<bool> absorbed;
  TermSystem terms;        // the coefficients' information
  Coefficients last_step;  // at its full length
};

// `start` may come from a regression on the first few of these covariates.
RegressionFit regress(const Regression& problem, const Engine& engine,
                      const Coefficients* start = nullptr);

}  // namespace multirecip

#endif
