#include "core/fit/iterative_system.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace multirecip {
namespace {

constexpr int kMostProducts = 200;

double scaled_square(const std::vector<double>& x, const std::vector<double>& scale) {
  double sum = 0;
  for (std::size_t k = 0; k < x.size(); ++k) sum += x[k] * x[k] / scale[k];
  return sum;
}

// The system is singular along the gauge, so rounding must not push the residual that way.
void drop_gauge(std::vector<double>& residual, const std::vector<double>& scale, double scale_sum) {
  const double share = std::accumulate(residual.begin(), residual.end(), 0.0) / scale_sum;
  for (std::size_t j = 0; j < residual.size(); ++j) residual[j] -= share * scale[j];
}

std::vector<Precise> precisely(const std::vector<double>& values) {
  std::vector<Precise> result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) result[k].high = values[k];
  return result;
}

}  // namespace

// The rows are eliminated, and the columns' own variances precondition what is left.
Parameters IterativeSystem::step(const Margins& residuals) {
  const std::vector<double>& scale = variance_.col;
  const std::size_t cols = scale.size();
  const double scale_sum = std::accumulate(scale.begin(), scale.end(), 0.0);
  const double start =
      scaled_square(residuals.row, variance_.row) + scaled_square(residuals.col, scale);
  // Far from the optimum a rough step does as well as an exact one.
  const double goal = std::max(start * std::clamp(start, 1e-12, 1e-3), 1e-30);

  const std::vector<double> no_residual(residuals.row.size());
  std::vector<double> row_step(residuals.row.size());
  std::vector<double> row_change(residuals.row.size());
  std::vector<double> col_step(cols);
  std::vector<double> direction(cols);
  std::vector<double> effect(cols);
  std::vector<double> left(cols);
  solve_rows(residuals.row, col_step, row_step, effect);
  for (std::size_t j = 0; j < cols; ++j) left[j] = residuals.col[j] - effect[j];

  double previous = 0;
  for (int product = 0; product < kMostProducts; ++product) {
    drop_gauge(left, scale, scale_sum);
    const double size = scaled_square(left, scale);
    if (!(size > goal)) break;
    const double memory = product == 0 ? 0 : size / previous;
    for (std::size_t j = 0; j < cols; ++j)
      direction[j] = left[j] / scale[j] + memory * direction[j];
    solve_rows(no_residual, direction, row_change, effect);
    for (std::size_t j = 0; j < cols; ++j) effect[j] += scale[j] * direction[j];
    const double curvature =
        std::inner_product(effect.begin(), effect.end(), direction.begin(), 0.0);
    if (!(curvature > 0)) break;
    const double length = size / curvature;
    for (std::size_t j = 0; j < cols; ++j) {
      col_step[j] += length * direction[j];
      left[j] -= length * effect[j];
    }
    for (std::size_t i = 0; i < row_step.size(); ++i) row_step[i] += length * row_change[i];
    previous = size;
  }
  return {precisely(row_step), precisely(col_step)};
}

}  // namespace multirecip
