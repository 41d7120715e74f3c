// Visits the dyads of a few layers, node by node: all of them, or for many nodes only those where
// some layer has a link or a large mean. The others hold nothing but small, smooth means.
#ifndef MULTIRECIP_CORE_RESIDUAL_DYAD_WALK_H
#define MULTIRECIP_CORE_RESIDUAL_DYAD_WALK_H

#include <functional>
#include <vector>

#include "core/residual/dyad_line.h"

namespace multirecip {

// For each node, its partners above it in the dyads that need a visit. It has no weights.
// Formula "many nodes" in vignette("method").
Neighbours notable_dyads(const ResidualLayer& layer, const Engine& engine);

struct WalkedLayer {
  const ResidualLayer* fit;
  const Neighbours* notable;  // null to visit every dyad
};

// The places from `begin` to `end` of each layer's line are the dyads of `node` with
// partner[place].
struct Stretch {
  int node;
  int begin;
  int end;
  const int* partner;
  const std::vector<DyadLine>& lines;
};

void walk_dyads(const std::vector<WalkedLayer>& layers, const Engine& engine,
                const std::function<void(const Stretch&)>& visit);

}  // namespace multirecip

#endif
