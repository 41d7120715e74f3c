// Four cells of one layer, as the pair kernel reads them against a panel of other layers.
#ifndef MULTIRECIP_CORE_PAIRS_QUAD_H
#define MULTIRECIP_CORE_PAIRS_QUAD_H

#include <cstddef>

namespace multirecip {

struct Quad {
  double own[4];
  double plus_one[4];
  std::ptrdiff_t place[4];  // of the other layers' values in the panel
};

}  // namespace multirecip

#endif
