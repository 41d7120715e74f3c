// Cell means without an exponential for each cell: 1 / mean = offset[i] + slope[i] * term[j].
#ifndef MULTIRECIP_CORE_MODELS_FACTORED_H
#define MULTIRECIP_CORE_MODELS_FACTORED_H

#include <cmath>

#include "core/base/precise.h"

namespace multirecip {

// In the gauge of set_gauge() no column is negative. The factors fail for a weighted hub, where
// they cancel, and for parameters so large that they overflow.
template <class Model>
bool factors_serve(const Precise& parameter) {
  return std::abs(parameter.high) < 300 && (Model::kBinary || parameter.high >= 0);
}

}  // namespace multirecip

#endif
