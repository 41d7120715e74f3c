// The fast system for components that fit in cache: one vectorised pass for each product.
#include <algorithm>
#include <cmath>

#include "core/base/table.h"
#include "core/fit/iterative_system.h"
#include "core/models/factored.h"

namespace multirecip {
namespace {

template <class Model>
class DenseSystem : public IterativeSystem {
 public:
  explicit DenseSystem(const ComponentProblem& problem)
      : IterativeSystem(problem),
        rows_(problem.component.rows()),
        cols_(problem.component.cols()),
        cells_(rows_, cols_),
        lines_(kLineCount, cols_),
        row_factors_(kRowFactorCount, rows_) {
    variance_.row.resize(rows_);
    std::fill_n(lines_[kAllowed], cols_, 1.0);
  }

  Margins residuals(const Parameters& parameters) override {
    bool columns_serve = true;
    largest_col_ = 0;
    std::fill_n(lines_[kTerm], lines_.stride(), 1.0);
    for (int j = 0; j < cols_; ++j) {
      lines_[kTerm][j] = parameters.col[j].high;
      largest_col_ = std::max(largest_col_, std::abs(parameters.col[j].high));
      columns_serve = columns_serve && factors_serve<Model>(parameters.col[j]);
    }
    for (int i = 0; i < rows_; ++i) row_factors_[kSlope][i] = parameters.row[i].high;
    const Simd simd = problem_.engine.simd();
    to_terms<Model>(lines_[kTerm], cols_, simd);
    to_row_factors<Model>(row_factors_[kSlope], row_factors_[kOffset], rows_, simd);
    std::fill_n(lines_[kMeanSum], lines_.stride(), 0.0);
    std::fill_n(lines_[kVarianceSum], lines_.stride(), 0.0);
    Margins result{std::vector<double>(rows_), std::vector<double>(cols_)};
    for (int i = 0; i < rows_; ++i) {
      const bool factored = columns_serve && factors_serve<Model>(parameters.row[i]);
      result.row[i] = sum_row(parameters, i, factored) - problem_.target.row[i];
    }
    for (int j = 0; j < cols_; ++j) result.col[j] = lines_[kMeanSum][j] - problem_.target.col[j];
    variance_.col.assign(lines_[kVarianceSum], lines_[kVarianceSum] + cols_);
    return result;
  }

 private:
  enum Line { kTerm, kExactTerm, kAllowed, kMeanSum, kVarianceSum, kStep, kEffect, kLineCount };
  enum RowFactor { kSlope, kOffset, kRowFactorCount };

  static constexpr double kModerate = 100;
  static constexpr double kOffsetOfZero = Model::kBinary ? 1 : 0;

  // A closed cell gets a harmless term, since its own t may be out of bounds.
  void close_cells(int i, const double* open_term, double* term) {
    for (int j = 0; j < lines_.stride(); ++j) {
      const bool is_open = j < cols_ && problem_.component.is_open(i, j);
      lines_[kAllowed][j] = is_open ? 1 : 0;
      term[j] = is_open ? open_term[j] : 1;
    }
  }

  // Fills row i of the variances, adds it to the columns' sums, and returns its sum of means.
  double sum_row(const Parameters& parameters, int i, bool factored) {
    const int excluded = problem_.component.excluded[i];
    const double a = parameters.row[i].high;
    const bool masked = problem_.component.mask != nullptr;
    double* term = lines_[factored && !masked ? kTerm : kExactTerm];
    if (!factored) {
      std::fill_n(term, lines_.stride(), 1.0);
      for (int j = 0; j < cols_; ++j) term[j] = exponent(parameters, i, j);
      to_terms<Model>(term, cols_, problem_.engine.simd());
    }
    if (masked) close_cells(i, factored ? lines_[kTerm] : term, term);
    const double offset = factored ? row_factors_[kOffset][i] : kOffsetOfZero;
    const double slope = factored ? row_factors_[kSlope][i] : 1;
    const double own_term = excluded == kNone ? 0 : term[excluded];
    if (excluded != kNone) {
      lines_[kAllowed][excluded] = 0;
      term[excluded] = 1;
    }
    // Then two cells can share a division, the slow step, and their product cannot overflow.
    const bool moderate = factored && std::abs(a) < kModerate && largest_col_ < kModerate;
    double mean_sum = 0;
    vectorised(problem_.engine.simd(), [&](auto build) MULTIRECIP_INLINE {
      using Vec = typename decltype(build)::Vec;
      if constexpr (kAbreast<Vec> == 2) {
        if (moderate) {
          mean_sum = sum_cells<Vec, 2>(i, offset, slope, term);
          return;
        }
      }
      mean_sum = sum_cells<Vec, 1>(i, offset, slope, term);
    });
    if (excluded != kNone) {
      lines_[kAllowed][excluded] = 1;
      term[excluded] = own_term;
    }
    return mean_sum;
  }

  template <class Vec, int kVectors>
  MULTIRECIP_INLINE double sum_cells(int i, double offset, double slope, const double* term) {
    const double* allowed = lines_[kAllowed];
    double* col_means = lines_[kMeanSum];
    double* col_variances = lines_[kVarianceSum];
    double* out = cells_[i];
    Vec means = {};
    Vec variances = {};
    for (int j = 0, end = cells_.stride(); j < end; j += kVectors * kWidth<Vec>) {
      Vec inverses[kVectors];
#pragma GCC unroll 2
      for (int v = 0; v < kVectors; ++v) {
        load(inverses[v], term + j + v * kWidth<Vec>);
        inverses[v] = inverses[v] * slope + offset;
      }
      const Vec shared = 1.0 / (kVectors == 2 ? inverses[0] * inverses[kVectors - 1] : inverses[0]);
#pragma GCC unroll 2
      for (int v = 0; v < kVectors; ++v) {
        const int at = j + v * kWidth<Vec>;
        Vec mean;
        load(mean, allowed + at);
        mean *= kVectors == 2 ? shared * inverses[kVectors - 1 - v] : shared;
        const Vec variance = mean + mean * mean * Model::kDispersion;
        means += mean;
        variances += variance;
        store(out + at, variance);
        add_to(col_means + at, mean);
        add_to(col_variances + at, variance);
      }
    }
    variance_.row[i] = total(variances);
    return total(means);
  }

  void solve_rows(const std::vector<double>& row_residual, const std::vector<double>& col_step,
                  std::vector<double>& row_step, std::vector<double>& col_effect) override {
    std::copy(col_step.begin(), col_step.end(), lines_[kStep]);
    std::fill_n(lines_[kEffect], lines_.stride(), 0.0);
    vectorised(problem_.engine.simd(), [&](auto build) MULTIRECIP_INLINE {
      using Vec = typename decltype(build)::Vec;
      const double* steps = col_step.empty() ? nullptr : lines_[kStep];
      int i = 0;
      for (; i + 4 <= rows_; i += 4)
        solve_few_rows<Vec, 4>(i, row_residual.data(), steps, row_step.data());
      for (; i < rows_; ++i) solve_few_rows<Vec, 1>(i, row_residual.data(), steps, row_step.data());
    });
    std::copy_n(lines_[kEffect], cols_, col_effect.begin());
  }

  // Both products use a few rows while they are in the nearest cache.
  template <class Vec, int kRows>
  MULTIRECIP_INLINE void solve_few_rows(int first, const double* row_residual,
                                        const double* col_step, double* row_step) {
    const std::ptrdiff_t stride = cells_.stride();
    const double* cells = cells_[first];
    double* effect = lines_[kEffect];
    Vec sums[kRows] = {};
    for (std::ptrdiff_t j = 0, end = col_step != nullptr ? stride : 0; j < end; j += kWidth<Vec>) {
      Vec steps;
      load(steps, col_step + j);
#pragma GCC unroll 4
      for (int r = 0; r < kRows; ++r) {
        Vec variance;
        load(variance, cells + r * stride + j);
        sums[r] += variance * steps;
      }
    }
    double solved[kRows];
#pragma GCC unroll 4
    for (int r = 0; r < kRows; ++r) {
      solved[r] = (row_residual[first + r] - total(sums[r])) / variance_.row[first + r];
      row_step[first + r] = solved[r];
    }
    for (std::ptrdiff_t j = 0; j < stride; j += kWidth<Vec>) {
      Vec sum;
      load(sum, effect + j);
#pragma GCC unroll 4
      for (int r = 0; r < kRows; ++r) {
        Vec variance;
        load(variance, cells + r * stride + j);
        sum += variance * solved[r];
      }
      store(effect + j, sum);
    }
  }

  int rows_;
  int cols_;
  double largest_col_ = 0;
  Table cells_;
  Table lines_;
  Table row_factors_;
};

}  // namespace

std::unique_ptr<NewtonSystem> dense_system(const ComponentProblem& problem) {
  return with_model(problem.family, [&](auto model) -> std::unique_ptr<NewtonSystem> {
    return std::make_unique<DenseSystem<decltype(model)>>(problem);
  });
}

}  // namespace multirecip
