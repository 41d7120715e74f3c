// The von Neumann entropy of sums of layers (De Domenico, Nicosia, Arenas and Latora, 2015).
#ifndef MULTIRECIP_CORE_APPS_VON_NEUMANN_H
#define MULTIRECIP_CORE_APPS_VON_NEUMANN_H

#include <vector>

#include "core/base/engine.h"
#include "core/graph/layer.h"

namespace multirecip {

// The layers from `begin` up to, but without, `end`.
struct LayerRange {
  int begin;
  int end;
};

// For each range, the entropy in bits of the eigenvalues of L / trace(L), where L is the Laplacian
// of its layers' sum, with directions ignored. A range that extends the one before it reuses that
// sum.
std::vector<double> von_neumann_entropies(const std::vector<Layer>& layers,
                                          const std::vector<LayerRange>& ranges, bool binary,
                                          const Engine& engine);

}  // namespace multirecip

#endif
