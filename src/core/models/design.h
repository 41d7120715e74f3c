// What a null model knows beyond node sizes: covariates, and which cells are allowed.
#ifndef MULTIRECIP_CORE_MODELS_DESIGN_H
#define MULTIRECIP_CORE_MODELS_DESIGN_H

#include <cstddef>
#include <vector>

#include "core/graph/levels.h"

namespace multirecip {

// As it is made, it has no covariate and allows every cell: the paper's null.
struct Design {
  Allowed allowed;
  int terms = 0;

  // For each layer in turn, a row-major view of all nodes by all nodes for each term. Layers share
  // a view unless the term differs. Values are finite, and 0 in the cells that are not allowed.
  std::vector<const double*> covariates;

  const double* covariate(std::size_t layer, int term) const {
    return covariates[layer * terms + term];
  }
};

inline Levels find_levels(const Layer& layer, bool binary, const Design& design) {
  return find_levels(rows_of(layer, false), columns_of(layer, false), binary, design.allowed);
}

}  // namespace multirecip

#endif
