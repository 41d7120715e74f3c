// The fast path for the standard errors of many pairs.
#ifndef MULTIRECIP_CORE_RESIDUAL_PAIR_SPREADS_H
#define MULTIRECIP_CORE_RESIDUAL_PAIR_SPREADS_H

#include "core/residual/pair_evidence.h"

namespace multirecip {

PairSums<Spread> pair_spreads(const ResidualLayers& layers, const PairList& pairs,
                              const PairEvidence& evidence, const Engine& engine);

}  // namespace multirecip

#endif
