// Cell means without an exponential for each cell: 1 / mean = offset[i] + slope[i] * term[j].
// For links that is 1 + exp(a) * exp(b), and for weights expm1(a) + exp(a) * expm1(b).
#ifndef MULTIRECIP_CORE_MODELS_FACTORED_H
#define MULTIRECIP_CORE_MODELS_FACTORED_H

#include <cmath>

#include "core/base/precise.h"
#include "core/base/vector_exp.h"

namespace multirecip {

// In the gauge of set_gauge() no column is negative. The factors fail for a weighted hub, where
// they cancel, and for parameters so large that they overflow.
template <class Model>
bool factors_serve(const Precise& parameter) {
  return std::abs(parameter.high) < 300 && (Model::kBinary || parameter.high >= 0);
}

// Turns columns' parameters into their terms, over a padded line.
template <class Model>
void to_terms(double* line, int size, Simd simd) {
  vectorised(simd, [=](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    for (int j = 0; j < size; j += kWidth<Vec>) {
      Vec values;
      load(values, line + j);
      exponentiate<!Model::kBinary>(values);
      store(line + j, values);
    }
  });
}

// Turns rows' parameters, given in `slopes`, into their slopes and offsets.
template <class Model>
void to_row_factors(double* slopes, double* offsets, int size, Simd simd) {
  to_terms<Model>(slopes, size, simd);
  for (int i = 0; i < size; ++i) {
    offsets[i] = Model::kBinary ? 1 : slopes[i];
    slopes[i] += Model::kBinary ? 0 : 1;
  }
}

}  // namespace multirecip

#endif
