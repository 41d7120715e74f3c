// Newton steps. Each takes the row and column effects out of every covariate, which leaves a small
// system for the coefficients.
#include "core/fit/regression.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/base/vector_exp.h"
#include "core/fit/two_way.h"

namespace multirecip {
namespace {

constexpr int kMostCuts = 40;
// Of a linear predictor in one step. The quadratic model says nothing about longer ones.
constexpr double kLongestMove = 12;

template <class Vec>
MULTIRECIP_INLINE inline double dot(const double* one, const double* other, int size) {
  Vec sum = {};
  for (int j = 0; j < size; j += kWidth<Vec>) {
    Vec x;
    Vec y;
    load(x, one + j);
    load(y, other + j);
    sum += x * y;
  }
  return total(sum);
}

double dot(const std::vector<double>& one, const std::vector<double>& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

double dot(const Margins& one, const Margins& other) {
  return dot(one.row, other.row) + dot(one.col, other.col);
}

double dot(const Coefficients& one, const Coefficients& other) {
  return dot(one.effects, other.effects) + dot(one.beta, other.beta);
}

void add(std::vector<double>& to, const std::vector<double>& more, double factor) {
  for (std::size_t k = 0; k < to.size(); ++k) to[k] += factor * more[k];
}

void add(Margins& to, const Margins& more, double factor) {
  add(to.row, more.row, factor);
  add(to.col, more.col, factor);
}

double largest(const std::vector<double>& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return most;
}

Margins margins_of(const Table& table) {
  Margins sums = zero_margins(table);
  for (int i = 0; i < table.rows(); ++i) {
    for (int j = 0; j < table.stride(); ++j) {
      sums.row[i] += table[i][j];
      sums.col[j] += table[i][j];
    }
  }
  return sums;
}

class Solver {
 public:
  Solver(const Regression& problem, const Engine& engine)
      : problem_(problem),
        engine_(engine),
        rows_(problem.response.rows()),
        stride_(problem.response.stride()),
        terms_(static_cast<int>(problem.covariates.size())),
        residual_(rows_, stride_),
        lines_(2 * terms_, stride_),
        size_{margins_of(problem.response), std::vector<double>(terms_)},
        reach_(terms_) {
    fit_.predictor = Table(rows_, stride_);
    fit_.mean = Table(rows_, stride_);
    fit_.variance = Table(rows_, stride_);
    fit_.explained.assign(terms_, zero_margins(residual_));
    fit_.absorbed.assign(terms_, false);
    for (int k = 0; k < terms_; ++k) measure_covariate(k);
  }

  RegressionFit run(const Coefficients* start) {
    Coefficients now = start != nullptr ? *start : first_guess();
    now.beta.resize(terms_);
    Coefficients gradient = evaluate(now);
    Convergence& state = fit_.convergence;
    state.error = worst_error(gradient);
    // With covariates there is always one step, which finds those that are absorbed.
    while (state.iterations < problem_.most_steps && std::isfinite(state.error) &&
           (state.error > problem_.tolerance || (terms_ > 0 && state.iterations == 0))) {
      fit_.last_step = newton_step(gradient, std::clamp(state.error, 1e-7, 1e-2));
      const bool moved = advance(fit_.last_step, now, gradient);
      state = {state.iterations + 1, worst_error(gradient)};
      if (!moved) break;
    }
    fit_.coefficients = std::move(now);
    return std::move(fit_);
  }

 private:
  void measure_covariate(int k) {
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
      size_.beta[k] = total(size);
      for (int lane = 0; lane < kWidth<Vec>; ++lane) reach_[k] = std::max(reach_[k], +reach[lane]);
    });
  }

  Coefficients first_guess() const {
    const auto level = [&](double sum, double trials) {
      if (!(sum > 0 && trials > 0)) return 0.0;
      return std::log(sum / (problem_.link == Link::kPoisson ? trials : trials - sum + 0.5));
    };
    const Margins trials = margins_of(problem_.trials);
    const Margins& sums = size_.effects;
    const double overall = level(std::accumulate(sums.row.begin(), sums.row.end(), 0.0),
                                 std::accumulate(trials.row.begin(), trials.row.end(), 0.0));
    Coefficients guess{zero_margins(residual_), {}};
    for (int i = 0; i < rows_; ++i) {
      guess.effects.row[i] = level(sums.row[i], trials.row[i]) - overall;
    }
    for (int j = 0; j < stride_; ++j) guess.effects.col[j] = level(sums.col[j], trials.col[j]);
    return guess;
  }

  // Fills the fit's tables, and returns the slope of the penalised log-likelihood.
  Coefficients evaluate(const Coefficients& at) {
    Coefficients gradient{zero_margins(residual_), std::vector<double>(terms_)};
    fit_.variance_sums = zero_margins(residual_);
    engine_.stop_if_asked();
    vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
      using Vec = typename decltype(build)::Vec;
      for (int i = 0; i < rows_; ++i) {
        predict_row<Vec>(at, i);
        evaluate_row<Vec>(i, gradient.effects);
        for (int k = 0; k < terms_; ++k) {
          gradient.beta[k] += dot<Vec>((*problem_.covariates[k])[i], residual_[i], stride_);
        }
      }
    });
    for (int k = 0; k < terms_; ++k) gradient.beta[k] -= problem_.ridge[k] * at.beta[k];
    return gradient;
  }

  template <class Vec>
  MULTIRECIP_INLINE void predict_row(const Coefficients& at, int i) {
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
  MULTIRECIP_INLINE void evaluate_row(int i, Margins& gradient) {
    const bool logistic = problem_.link == Link::kLogistic;
    const double* predictor = fit_.predictor[i];
    const double* all_trials = problem_.trials[i];
    const double* response = problem_.response[i];
    double* const out[] = {fit_.mean[i], fit_.variance[i], residual_[i], gradient.col.data(),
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

  double worst_error(const Coefficients& gradient) const {
    double worst = 0;
    const auto scan = [&](double slope, double size) {
      const double error = std::abs(slope) / std::max(size, 1.0);
      worst = std::isnan(error) ? std::numeric_limits<double>::infinity() : std::max(worst, error);
    };
    for (int i = 0; i < rows_; ++i) scan(gradient.effects.row[i], size_.effects.row[i]);
    for (int j = 0; j < stride_; ++j) scan(gradient.effects.col[j], size_.effects.col[j]);
    for (int k = 0; k < terms_; ++k) {
      if (!fit_.absorbed[k]) scan(gradient.beta[k], size_.beta[k]);
    }
    return worst;
  }

  Coefficients newton_step(const Coefficients& gradient, double accuracy) {
    const TwoWay two_way(fit_.variance, fit_.variance_sums, engine_);
    Coefficients step{zero_margins(residual_), std::vector<double>(terms_)};
    two_way.solve(gradient.effects, accuracy, step.effects);
    // What the effects leave of a covariate must be known well, or an absorbed one would seem free.
    std::vector<double> explained_square(terms_);
    for (int k = 0; k < terms_; ++k) {
      const Margins sums = product_margins(fit_.variance, *problem_.covariates[k], engine_.simd());
      two_way.solve(sums, problem_.ridge[k] > 0 ? std::max(accuracy / 10, 1e-4) : 1e-8,
                    fit_.explained[k]);
      explained_square[k] = dot(sums, fit_.explained[k]);
      step.beta[k] = gradient.beta[k] - dot(fit_.explained[k], gradient.effects);
    }
    fit_.terms = factor_terms(explained_square);
    fit_.absorbed = fit_.terms.passed_over();
    step.beta = fit_.terms.solve(step.beta);
    for (int k = 0; k < terms_; ++k) add(step.effects, fit_.explained[k], -step.beta[k]);
    return step;
  }

  // The lower triangle of the weighted products of what the effects leave of the covariates.
  Table gram_of_remainders() {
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
          for (int m = 0; m <= k; ++m) gram[k][m] += dot<Vec>(weighted, lines_[m], stride_);
        }
      }
    });
    return gram;
  }

  TermSystem factor_terms(const std::vector<double>& explained_square) {
    Table gram = gram_of_remainders();
    std::vector<double> floor(terms_);
    for (int k = 0; k < terms_; ++k) {
      const double whole = gram[k][k] + std::abs(explained_square[k]);
      floor[k] = problem_.ridge[k] > 0 ? 0 : problem_.absorbed_share * whole;
      gram[k][k] += problem_.ridge[k];
    }
    return {std::move(gram), floor};
  }

  // About the most that these coefficients add to a linear predictor.
  double extent(const Coefficients& of) const {
    double most = std::max(largest(of.effects.row), largest(of.effects.col));
    for (int k = 0; k < terms_; ++k) most = std::max(most, std::abs(of.beta[k]) * reach_[k]);
    return most;
  }

  // The likelihood is concave, so its slope tells an overshoot, and needs no logarithms.
  bool advance(const Coefficients& step, Coefficients& now, Coefficients& gradient) {
    const double gain = dot(gradient, step);
    if (!(gain > 0)) return false;
    // Where cells separate, coefficients must be able to grow by a share of themselves.
    double size = std::min(1.0, std::max(kLongestMove, extent(now) / 2) / extent(step));
    for (int cut = 0; cut < kMostCuts; ++cut) {
      Coefficients trial = now;
      add(trial.effects, step.effects, size);
      add(trial.beta, step.beta, size);
      gradient = evaluate(trial);
      const double rate = dot(gradient, step);
      if (rate > -0.5 * gain) {
        now = std::move(trial);
        return true;
      }
      size *= std::isfinite(rate) ? std::max(0.4, gain / (gain - rate)) : 0.25;
    }
    gradient = evaluate(now);
    return false;
  }

  const Regression& problem_;
  const Engine& engine_;
  int rows_;
  int stride_;
  int terms_;
  Table residual_;
  Table lines_;
  Coefficients size_;          // of each equation
  std::vector<double> reach_;  // each covariate's largest absolute value
  RegressionFit fit_;
};

}  // namespace

RegressionFit regress(const Regression& problem, const Engine& engine, const Coefficients* start) {
  return Solver(problem, engine).run(start);
}

}  // namespace multirecip
