#include "core/fit/term_system.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace multirecip {

TermSystem::TermSystem(Table gram, const std::vector<double>& floor)
    : factor_(std::move(gram)), passed_over_(floor.size()) {
  for (int k = 0; k < factor_.rows(); ++k) {
    double* own = factor_[k];
    for (int m = 0; m <= k; ++m) {
      own[m] -= std::inner_product(own, own + m, factor_[m], 0.0);
      if (m < k) own[m] = passed_over_[m] ? 0 : own[m] / factor_[m][m];
    }
    passed_over_[k] = !(own[k] > floor[k]);
    own[k] = passed_over_[k] ? 1 : std::sqrt(own[k]);
  }
}

std::vector<double> TermSystem::solve(std::vector<double> values) const {
  const int terms = factor_.rows();
  for (int k = 0; k < terms; ++k) {
    values[k] -= std::inner_product(factor_[k], factor_[k] + k, values.begin(), 0.0);
    values[k] = passed_over_[k] ? 0 : values[k] / factor_[k][k];
  }
  for (int k = terms - 1; k >= 0; --k) {
    for (int m = k + 1; m < terms; ++m) values[k] -= factor_[m][k] * values[m];
    values[k] /= factor_[k][k];
  }
  return values;
}

}  // namespace multirecip
