// Cells that covariates separate. Some sum of effects and covariates is then below 0 only in empty
// cells, and above 0 only in a binary layer's links, so the likelihood rises along it for ever.
// Newton steps move along such a sum by 1 or more each, however small the slope has become.
#ifndef MULTIRECIP_CORE_FIT_SEPARATION_H
#define MULTIRECIP_CORE_FIT_SEPARATION_H

#include <vector>

#include "core/fit/free_cells.h"

namespace multirecip {

struct LinkFit {
  RegressionFit regression;
  std::vector<Cell> separated;  // some of them, if there are any, as places in the tables
};

// Regresses the links on distinct `terms`, until that converges or cells are seen to separate.
// Weights do not change which cells do, and would drown them. If neither happens, the error is
// infinite.
// Formula "separation" in vignette("method").
LinkFit fit_links(const FreeCells& cells, Link link, const std::vector<int>& terms,
                  const Engine& engine);

}  // namespace multirecip

#endif
