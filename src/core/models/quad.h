// Four cells of one layer, as the pair kernel reads them against a panel of other layers.
#ifndef MULTIRECIP_CORE_MODELS_QUAD_H
#define MULTIRECIP_CORE_MODELS_QUAD_H

#include <cstddef>

#include "core/base/simd.h"

namespace multirecip {

struct Quad {
  double own[4];
  double plus_one[4];
  std::ptrdiff_t place[4];

  // The first or second vector of the other layers' values for a cell.
  template <class Vec>
  MULTIRECIP_INLINE void load_other(Vec& to, const double* panel, int cell,
                                    std::ptrdiff_t vector) const {
    load(to, panel + place[cell] + vector * kWidth<Vec>);
  }
};

}  // namespace multirecip

#endif
