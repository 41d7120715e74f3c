// The sums over cells behind multiplexity and multireciprocity, for a list of pairs of layers.
// A pair's sums do not depend on the other pairs asked for, nor on the threads.
#ifndef MULTIRECIP_CORE_PAIRS_PAIR_SUMS_H
#define MULTIRECIP_CORE_PAIRS_PAIR_SUMS_H

#include <array>
#include <cstddef>
#include <vector>

#include "core/fit/layer_fit.h"

namespace multirecip {

// Multiplexity sets cell (i, j) against (i, j), and multireciprocity against the turned (j, i).
// Arrays of two are indexed by `turned`.
struct PairList {
  std::vector<int> first;
  std::vector<int> second;
  std::array<bool, 2> wanted{};
  bool directed = true;  // if not, each dyad counts once

  std::size_t size() const { return first.size(); }
};

// Two sums for each measure, with a value for each pair. A measure not wanted has none.
struct PairSums {
  std::array<std::array<std::vector<double>, 2>, 2> values;

  explicit PairSums(const PairList& pairs) {
    for (const bool turned : {false, true}) {
      for (auto& sum : values[turned]) sum.resize(pairs.wanted[turned] ? pairs.size() : 0);
    }
  }
};

// The binary overlap and the weighted one.
PairSums overlaps(const std::vector<Layer>& layers, const PairList& pairs, const Engine& engine);

// The mean and the variance of the overlap of two independent layers.
PairSums moments(const std::vector<LayerFit>& fits, const PairList& pairs, const Engine& engine);

// What fitting both layers to the data takes from the overlap's excess, and from its variance.
PairSums fitting_effects(const std::vector<LayerFit>& fits, const PairList& pairs,
                         const Engine& engine);

// Above this many nodes, the sums follow the links and not the cells.
constexpr int kMostTiledNodes = 3000;

}  // namespace multirecip

#endif
