// The residual test for a list of distinct pairs of layers. A pair's verdict does not depend on the
// other pairs asked for, nor on the threads.
#ifndef MULTIRECIP_CORE_RESIDUAL_PAIR_VERDICTS_H
#define MULTIRECIP_CORE_RESIDUAL_PAIR_VERDICTS_H

#include "core/pairs/pair_list.h"
#include "core/residual/inquiry.h"

namespace multirecip {

struct VerdictOptions {
  bool net = false;        // multireciprocity net of overlap and of each layer's own reciprocity
  bool intervals = false;  // whether standard errors are wanted
};

// A pair with a layer that is not fitted has no values, nor has a layer's multiplexity with itself.
PairSums<Verdict> pair_verdicts(const ResidualLayers& layers, const PairList& pairs,
                                VerdictOptions options, const Engine& engine);

}  // namespace multirecip

#endif
