// Moments where the allowed cells are blocks, as sums of those of plain fits on each block's nodes.
#ifndef MULTIRECIP_CORE_PAIRS_BLOCK_MOMENTS_H
#define MULTIRECIP_CORE_PAIRS_BLOCK_MOMENTS_H

#include "core/fit/allowed_means.h"
#include "core/pairs/pair_sums.h"

namespace multirecip {

// All layers pass as_block_fit(), with the same blocks.
PairSums<Moments> block_moments(const FittedLayers& layers, const PairList& pairs,
                                const Engine& engine);

}  // namespace multirecip

#endif
