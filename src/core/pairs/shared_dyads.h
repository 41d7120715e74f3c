// An undirected layer's one cell for a dyad meets both of a directed layer's, so the two minima
// rise and fall together, which the sum of their variances leaves out.
#ifndef MULTIRECIP_CORE_PAIRS_SHARED_DYADS_H
#define MULTIRECIP_CORE_PAIRS_SHARED_DYADS_H

#include <vector>

#include "core/base/engine.h"
#include "core/models/cell_means.h"
#include "core/pairs/pair_list.h"

namespace multirecip {

// For each pair, the sum over i != j of Cov(min(U_ij, D_ij), min(U_ij, D_ji)), which is the same
// for both measures. U is the pair's first layer and D its second. Formula "shared dyads" in
// vignette("method").
std::vector<double> shared_dyad_variance(const FittedLayers& layers, const PairList& pairs,
                                         const Engine& engine);

}  // namespace multirecip

#endif
