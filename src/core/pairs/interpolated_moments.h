// Expected overlaps and their variances for many nodes, without a visit to each cell.
#ifndef MULTIRECIP_CORE_PAIRS_INTERPOLATED_MOMENTS_H
#define MULTIRECIP_CORE_PAIRS_INTERPOLATED_MOMENTS_H

#include <vector>

#include "core/fit/layer_fit.h"
#include "core/pairs/pair_sums.h"

namespace multirecip {

PairSums<Moments> interpolated_moments(const std::vector<const LayerFit*>& fits,
                                       const PairList& pairs, const Engine& engine);

}  // namespace multirecip

#endif
