#include "core/approx/interpolated_component.h"

#include <Eigen/Core>
#include <algorithm>
#include <numeric>
#include <utility>

namespace multirecip {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Map<const RowMajor, 0, Eigen::OuterStride<>> as_matrix(const Table& table, int cols) {
  return {table[0], table.rows(), cols, Eigen::OuterStride<>(table.stride())};
}

std::vector<double> shifted(const std::vector<Precise>& values, double shift) {
  std::vector<double> result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) result[k] = values[k].high + shift;
  return result;
}

}  // namespace

InterpolatedComponent::InterpolatedComponent(const Component& component, Parameters parameters,
                                             bool positive, Simd simd)
    : component_(component), parameters_(std::move(parameters)), row_group_(component.rows()) {
  set_gauge(parameters_);
  // Half of the least row moves to the columns, which leaves both sides clear of zero.
  const double shift = positive ? choose_exact_rows() / 2 : 0;
  row_proxies_.emplace(shifted(parameters_.row, -shift), row_group_, positive, simd);
  col_proxies_.emplace(shifted(parameters_.col, shift), std::vector<int>(component.cols()),
                       positive, simd);
}

// Returns the least row but for the hub.
double InterpolatedComponent::choose_exact_rows() {
  const std::vector<Precise>& row = parameters_.row;
  const std::vector<Precise>& col = parameters_.col;
  const auto least_col = std::min_element(col.begin(), col.end()) - col.begin();
  int least = kNone;
  for (int i = 0; i < component_.rows(); ++i) {
    if (component_.excluded[i] == least_col) {
      exact_rows_.push_back(i);
    } else if (least == kNone || row[i] < row[least]) {
      least = i;
    }
  }
  if (least != kNone) exact_rows_.push_back(least);
  for (const int i : exact_rows_) row_group_[i] = kNone;
  return least == kNone ? 1 : row[least].high;
}

InterpolatedComponent::Values InterpolatedComponent::evaluate(CellFunction function) const {
  Values values{Table(row_proxies_->size(), col_proxies_->size()),
                Table(static_cast<int>(exact_rows_.size()), component_.cols()),
                std::vector<double>(component_.rows())};
  for (int p = 0; p < row_proxies_->size(); ++p) {
    for (int q = 0; q < col_proxies_->size(); ++q) {
      values.between_proxies[p][q] = function(row_proxies_->place(p) + col_proxies_->place(q));
    }
  }
  for (int k = 0; k < values.exact_rows.rows(); ++k) {
    const int i = exact_rows_[k];
    for (int j = 0; j < component_.cols(); ++j) {
      if (j != component_.excluded[i])
        values.exact_rows[k][j] = function(exponent(parameters_, i, j));
    }
  }
  for (int i = 0; i < component_.rows(); ++i) {
    if (row_group_[i] == kNone || component_.excluded[i] == kNone) continue;
    values.own_cell[i] = function(exponent(parameters_, i, component_.excluded[i]));
  }
  return values;
}

void InterpolatedComponent::times(const Values& values, const std::vector<double>& by_col,
                                  std::vector<double>& by_row) const {
  const std::vector<double> gathered = col_proxies_->gather(by_col);
  std::vector<double> product(row_proxies_->size() + Proxies::kOrder);
  Eigen::VectorXd::Map(product.data(), row_proxies_->size()).noalias() =
      as_matrix(values.between_proxies, col_proxies_->size()) *
      Eigen::VectorXd::Map(gathered.data(), col_proxies_->size());
  row_proxies_->spread(product, by_row);
  for (int i = 0; i < component_.rows(); ++i) {
    if (component_.excluded[i] != kNone)
      by_row[i] -= values.own_cell[i] * by_col[component_.excluded[i]];
  }
  for (int k = 0; k < values.exact_rows.rows(); ++k) {
    by_row[exact_rows_[k]] =
        std::inner_product(by_col.begin(), by_col.end(), values.exact_rows[k], 0.0);
  }
}

void InterpolatedComponent::transposed_times(const Values& values,
                                             const std::vector<double>& by_row,
                                             std::vector<double>& by_col) const {
  const std::vector<double> gathered = row_proxies_->gather(by_row);
  std::vector<double> product(col_proxies_->size() + Proxies::kOrder);
  Eigen::VectorXd::Map(product.data(), col_proxies_->size()).noalias() =
      as_matrix(values.between_proxies, col_proxies_->size()).transpose() *
      Eigen::VectorXd::Map(gathered.data(), row_proxies_->size());
  col_proxies_->spread(product, by_col);
  for (int i = 0; i < component_.rows(); ++i) {
    if (component_.excluded[i] != kNone)
      by_col[component_.excluded[i]] -= values.own_cell[i] * by_row[i];
  }
  for (int k = 0; k < values.exact_rows.rows(); ++k) {
    const double factor = by_row[exact_rows_[k]];
    for (int j = 0; j < component_.cols(); ++j) by_col[j] += values.exact_rows[k][j] * factor;
  }
}

Margins InterpolatedComponent::margins(const Values& values) const {
  Margins sums;
  times(values, std::vector<double>(component_.cols(), 1), sums.row);
  transposed_times(values, std::vector<double>(component_.rows(), 1), sums.col);
  return sums;
}

double InterpolatedComponent::total(CellFunction function) const {
  std::vector<double> by_row;
  times(evaluate(function), std::vector<double>(component_.cols(), 1), by_row);
  return std::accumulate(by_row.begin(), by_row.end(), 0.0);
}

}  // namespace multirecip
