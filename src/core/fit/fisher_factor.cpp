#include "core/fit/fisher_factor.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace multirecip {
namespace {

// The mean of `values` under `shares`, taken about the value with the largest share. Two heavily
// linked parameters then keep their tiny difference.
Precise weighted_mean(const double* shares, const std::vector<Precise>& values) {
  const Precise anchor = values[std::max_element(shares, shares + values.size()) - shares];
  double shift = 0;
  for (std::size_t j = 0; j < values.size(); ++j) {
    shift += shares[j] * ((values[j].high - anchor.high) + (values[j].low - anchor.low));
  }
  return anchor + Precise{shift};
}

}  // namespace

FisherFactor::FisherFactor(const Table& variance, int cols, const Engine& engine)
    : engine_(engine),
      rows_(variance.rows()),
      cols_(cols),
      row_variance_(rows_),
      pivot_(cols),
      row_shares_(rows_, cols) {
  std::vector<double> col_variance(cols);
  for (int i = 0; i < rows_; ++i) {
    engine.stop_if_asked();
    row_variance_[i] = std::accumulate(variance[i], variance[i] + cols, 0.0);
    const double inverse = 1 / row_variance_[i];
    for (int j = 0; j < cols; ++j) {
      row_shares_[i][j] = variance[i][j] * inverse;
      col_variance[j] += variance[i][j];
    }
  }
  pinned_ = static_cast<int>(std::max_element(col_variance.begin(), col_variance.end()) -
                             col_variance.begin());
  col_shares_ = crossprod(variance, row_shares_, engine);
  eliminate_columns();
}

void FisherFactor::eliminate_columns() {
  Table& links = col_shares_;
  for (int k = 0; k < cols_; ++k) {
    engine_.stop_if_asked();
    double* own = links[k];
    if (k == pinned_) {
      std::fill_n(own, cols_, 0.0);
      continue;
    }
    const double to_pinned = own[pinned_];
    std::fill_n(own, k + 1, 0.0);
    own[pinned_] = 0;
    pivot_[k] = std::accumulate(own + k, own + cols_, to_pinned);
    for (int j = k + 1; j < cols_; ++j) {
      const double share = own[j] / pivot_[k];
      add_scaled(links[j], own, share, j, cols_, engine_.simd());
      links[j][pinned_] += share * to_pinned;
    }
    own[pinned_] = to_pinned;
    for (int j = 0; j < cols_; ++j) own[j] /= pivot_[k];
  }
}

Parameters FisherFactor::solve(const Margins& right_side) const {
  std::vector<double> carried = right_side.col;
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < cols_; ++j) carried[j] -= row_shares_[i][j] * right_side.row[i];
  }
  for (int k = 0; k < cols_; ++k) {
    for (int j = k + 1; j < cols_; ++j) carried[j] += col_shares_[k][j] * carried[k];
  }
  Parameters solution{std::vector<Precise>(rows_), std::vector<Precise>(cols_)};
  for (int k = cols_ - 1; k >= 0; --k) {
    if (k == pinned_) continue;
    solution.col[k] = weighted_mean(col_shares_[k], solution.col) + Precise{carried[k] / pivot_[k]};
  }
  for (int i = 0; i < rows_; ++i) {
    solution.row[i] =
        Precise{right_side.row[i] / row_variance_[i]} - weighted_mean(row_shares_[i], solution.col);
  }
  return solution;
}

Table FisherFactor::points() const {
  Table col_points(cols_, cols_);
  for (int k = cols_ - 1; k >= 0; --k) {
    if (k == pinned_) continue;
    engine_.stop_if_asked();
    for (int j = k + 1; j < cols_; ++j) {
      add_scaled(col_points[k], col_points[j], col_shares_[k][j], j, cols_, engine_.simd());
    }
    col_points[k][k] = 1 / std::sqrt(pivot_[k]);
  }
  Table shares_by_column(cols_, rows_);
  for (int i = 0; i < rows_; ++i) {
    engine_.stop_if_asked();
    for (int j = 0; j < cols_; ++j) shares_by_column[j][i] = row_shares_[i][j];
  }
  const Table row_points = crossprod(shares_by_column, col_points, engine_);
  Table result(rows_ + cols_, cols_);
  for (int i = 0; i < rows_; ++i) std::copy_n(row_points[i], cols_, result[i]);
  for (int j = 0; j < cols_; ++j) std::copy_n(col_points[j], cols_, result[rows_ + j]);
  return result;
}

}  // namespace multirecip
