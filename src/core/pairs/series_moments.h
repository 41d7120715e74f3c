// The weighted overlap's mean and variance by the series of approx/series.h, in time that follows
// the nodes and not the cells. Both are within 1e-11 of the truth, relatively, or left unsettled.
#ifndef MULTIRECIP_CORE_PAIRS_SERIES_MOMENTS_H
#define MULTIRECIP_CORE_PAIRS_SERIES_MOMENTS_H

#include <vector>

#include "core/fit/layer_fit.h"
#include "core/pairs/pair_sums.h"

namespace multirecip {

// Formula "series" in vignette("method").
PairSums<Moments> series_moments(const std::vector<const LayerFit*>& fits, const PairList& pairs,
                                 const Engine& engine);

}  // namespace multirecip

#endif
