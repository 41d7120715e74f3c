#include "core/fit/regression_cells.h"

#include <algorithm>

#include "core/base/vector_exp.h"
#include "core/fit/two_way.h"

namespace multirecip {

RegressionCells::RegressionCells(const Regression& problem, const Engine& engine,
                                 RegressionFit& fit)
    : problem_(problem),
      engine_(engine),
      fit_(fit),
      rows_(problem.response.rows()),
      stride_(problem.response.stride()),
      terms_(static_cast<int>(problem.covariates.size())),
      residual_(1, stride_),
      lines_(2 * terms_, stride_) {
  fit_.predictor = Table(rows_, stride_);
  fit_.mean = Table(rows_, stride_);
  fit_.variance = Table(rows_, stride_);
}

void RegressionCells::measure_covariate(int k, double& equation_size, double& most) const {
  vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    Vec size = {};
    Vec reach = {};
    for (int i = 0; i < rows_; ++i) {
      for (int j = 0; j < stride_; j += kWidth<Vec>) {
        Vec x;
        Vec response;
        load(x, (*problem_.covariates[k])[i] + j);
        load(response, problem_.response[i] + j);
        x = x < -x ? -x : x;
        size += x * response;
        reach = reach < x ? x : reach;
      }
    }
    equation_size = total(size);
    for (int lane = 0; lane < kWidth<Vec>; ++lane) most = std::max(most, +reach[lane]);
  });
}

template <class Vec>
MULTIRECIP_INLINE inline void RegressionCells::predict_row(const Coefficients& at, int i) {
  double* predictor = fit_.predictor[i];
  const double* col = at.effects.col.data();
  const double row = at.effects.row[i];
  const int end = stride_;
  for (int j = 0; j < end; j += kWidth<Vec>) {
    Vec effect;
    load(effect, col + j);
    store(predictor + j, Vec(effect + row));
  }
  for (int k = 0; k < terms_; ++k) {
    const double* covariate = (*problem_.covariates[k])[i];
    const double beta = at.beta[k];
    for (int j = 0; j < end; j += kWidth<Vec>) {
      Vec x;
      load(x, covariate + j);
      add_to(predictor + j, Vec(x * beta));
    }
  }
}

template <class Vec>
MULTIRECIP_INLINE inline void RegressionCells::evaluate_row(int i, Margins& gradient) {
  const bool logistic = problem_.link == Link::kLogistic;
  const double* predictor = fit_.predictor[i];
  const double* all_trials = problem_.trials[i];
  const double* response = problem_.response[i];
  double* const out[] = {fit_.mean[i], fit_.variance[i], residual_[0], gradient.col.data(),
                         fit_.variance_sums.col.data()};
  Vec residuals = {};
  Vec variances = {};
  for (int j = 0, end = stride_; j < end; j += kWidth<Vec>) {
    Vec mean;
    Vec trials;
    Vec residual;
    load(mean, predictor + j);
    load(trials, all_trials + j);
    load(residual, response + j);
    exponentiate(mean);
    Vec variance = trials;
    if (logistic) {
      const Vec no_link = 1.0 / (1.0 + mean);
      mean *= no_link;
      variance *= no_link;
    }
    variance *= mean;
    residual -= trials * mean;
    residuals += residual;
    variances += variance;
    store(out[0] + j, mean);
    store(out[1] + j, variance);
    store(out[2] + j, residual);
    add_to(out[3] + j, residual);
    add_to(out[4] + j, variance);
  }
  gradient.row[i] = total(residuals);
  fit_.variance_sums.row[i] = total(variances);
}

Coefficients RegressionCells::evaluate(const Coefficients& at) {
  Coefficients gradient{zero_margins(problem_.trials), std::vector<double>(terms_)};
  fit_.variance_sums = zero_margins(problem_.trials);
  engine_.stop_if_asked();
  vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    for (int i = 0; i < rows_; ++i) {
      predict_row<Vec>(at, i);
      evaluate_row<Vec>(i, gradient.effects);
      for (int k = 0; k < terms_; ++k) {
        gradient.beta[k] +=
            sum_of_products<Vec>((*problem_.covariates[k])[i], residual_[0], stride_);
      }
    }
  });
  for (int k = 0; k < terms_; ++k) gradient.beta[k] -= problem_.ridge[k] * at.beta[k];
  return gradient;
}

Table RegressionCells::gram_of_remainders() {
  Table gram(terms_, terms_);
  vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    for (int i = 0; i < rows_; ++i) {
      const double* variance = fit_.variance[i];
      for (int k = 0; k < terms_; ++k) {
        const double* covariate = (*problem_.covariates[k])[i];
        const double* col = fit_.explained[k].col.data();
        const double row = fit_.explained[k].row[i];
        double* plain = lines_[k];
        double* weighted = lines_[terms_ + k];
        for (int j = 0, end = stride_; j < end; j += kWidth<Vec>) {
          Vec x;
          Vec effect;
          Vec weight;
          load(x, covariate + j);
          load(effect, col + j);
          load(weight, variance + j);
          x -= effect + row;
          store(plain + j, x);
          store(weighted + j, Vec(x * weight));
        }
        for (int m = 0; m <= k; ++m)
          gram[k][m] += sum_of_products<Vec>(weighted, lines_[m], stride_);
      }
    }
  });
  return gram;
}

}  // namespace multirecip
