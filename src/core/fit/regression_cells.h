// A regression's passes over its cells.
#ifndef MULTIRECIP_CORE_FIT_REGRESSION_CELLS_H
#define MULTIRECIP_CORE_FIT_REGRESSION_CELLS_H

#include "core/fit/regression.h"

namespace multirecip {

class RegressionCells {
 public:
  // Makes the tables of `fit`. All three arguments must outlive it.
  RegressionCells(const Regression& problem, const Engine& engine, RegressionFit& fit);

  // Gives the size of covariate k's equation, and raises `most` to its largest absolute value.
  void measure_covariate(int k, double& equation_size, double& most) const;

  // Fills the fit's tables, and returns the slope of the penalised log-likelihood.
  Coefficients evaluate(const Coefficients& at);

  // The lower triangle of the weighted products of what the effects leave of the covariates.
  Table gram_of_remainders();

 private:
  template <class Vec>
  MULTIRECIP_INLINE inline void predict_row(const Coefficients& at, int i);
  template <class Vec>
  MULTIRECIP_INLINE inline void evaluate_row(int i, Margins& gradient);

  const Regression& problem_;
  const Engine& engine_;
  RegressionFit& fit_;
  int rows_;
  int stride_;
  int terms_;
  Table residual_;  // of the row at hand
  Table lines_;
};

}  // namespace multirecip

#endif
