// Newton steps. Each takes the row and column effects out of every covariate, which leaves a small
// system for the coefficients.
#include "core/fit/regression.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/fit/regression_cells.h"
#include "core/fit/two_way.h"

namespace multirecip {
namespace {

constexpr int kMostCuts = 40;
// Of a linear predictor in one step. The quadratic model says nothing about longer ones.
constexpr double kLongestMove = 12;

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

class Solver {
 public:
  Solver(const Regression& problem, const Engine& engine)
      : problem_(problem),
        engine_(engine),
        rows_(problem.response.rows()),
        stride_(problem.response.stride()),
        terms_(static_cast<int>(problem.covariates.size())),
        cells_(problem, engine, fit_),
        size_{margins_of(problem.response, engine.simd()), std::vector<double>(terms_)},
        reach_(terms_) {
    fit_.explained.assign(terms_, zero_margins(problem_.trials));
    fit_.absorbed.assign(terms_, false);
    for (int k = 0; k < terms_; ++k) cells_.measure_covariate(k, size_.beta[k], reach_[k]);
  }

  RegressionFit run(const Coefficients* start) {
    Coefficients now = start != nullptr ? *start : first_guess();
    now.beta.resize(terms_);
    Coefficients gradient = cells_.evaluate(now);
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
  Coefficients first_guess() const {
    const auto level = [&](double sum, double trials) {
      if (!(sum > 0 && trials > 0)) return 0.0;
      return std::log(sum / (problem_.link == Link::kPoisson ? trials : trials - sum + 0.5));
    };
    const Margins trials = margins_of(problem_.trials, engine_.simd());
    const Margins& sums = size_.effects;
    const double overall = level(std::accumulate(sums.row.begin(), sums.row.end(), 0.0),
                                 std::accumulate(trials.row.begin(), trials.row.end(), 0.0));
    Coefficients guess{zero_margins(problem_.trials), {}};
    for (int i = 0; i < rows_; ++i) {
      guess.effects.row[i] = level(sums.row[i], trials.row[i]) - overall;
    }
    for (int j = 0; j < stride_; ++j) guess.effects.col[j] = level(sums.col[j], trials.col[j]);
    return guess;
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
    Coefficients step{zero_margins(problem_.trials), std::vector<double>(terms_)};
    two_way.solve(gradient.effects, accuracy, step.effects);
    // What the effects leave of a covariate must be known well, or an absorbed one would seem free.
    const double care = problem_.is_distinct ? std::clamp(accuracy * accuracy, 1e-8, 1e-3) : 1e-8;
    std::vector<double> explained_square(terms_);
    for (int k = 0; k < terms_; ++k) {
      const Margins sums = product_margins(fit_.variance, *problem_.covariates[k], engine_.simd());
      two_way.solve(sums, problem_.ridge[k] > 0 ? std::max(accuracy / 10, 1e-4) : care,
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

  TermSystem factor_terms(const std::vector<double>& explained_square) {
    Table gram = cells_.gram_of_remainders();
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
    double most = std::max(largest_size(of.effects.row), largest_size(of.effects.col));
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
      gradient = cells_.evaluate(trial);
      const double rate = dot(gradient, step);
      if (rate > -0.5 * gain) {
        now = std::move(trial);
        return true;
      }
      size *= std::isfinite(rate) ? std::max(0.4, gain / (gain - rate)) : 0.25;
    }
    gradient = cells_.evaluate(now);
    return false;
  }

  const Regression& problem_;
  const Engine& engine_;
  int rows_;
  int stride_;
  int terms_;
  RegressionFit fit_;
  RegressionCells cells_;
  Coefficients size_;          // of each equation
  std::vector<double> reach_;  // each covariate's largest absolute value
};

}  // namespace

RegressionFit regress(const Regression& problem, const Engine& engine, const Coefficients* start) {
  return Solver(problem, engine).run(start);
}

}  // namespace multirecip
