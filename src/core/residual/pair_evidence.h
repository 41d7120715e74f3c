// The fast path for the statistics of many pairs: each sum is a product of two tables of layers by
// cells.
#ifndef MULTIRECIP_CORE_RESIDUAL_PAIR_EVIDENCE_H
#define MULTIRECIP_CORE_RESIDUAL_PAIR_EVIDENCE_H

#include <vector>

#include "core/pairs/pair_list.h"
#include "core/residual/inquiry.h"

namespace multirecip {

// Formula "variance of S" in vignette("method").
class PairEvidence {
 public:
  // `pairs` must outlive it.
  PairEvidence(const ResidualLayers& layers, const PairList& pairs, const Engine& engine);

  Evidence of(std::size_t pair, bool turned) const;
  const Side& side(int layer) const { return sides_[layer]; }

 private:
  const PairList& pairs_;
  std::vector<PairSums<double>> sums_;
  std::vector<Side> sides_;
};

}  // namespace multirecip

#endif
