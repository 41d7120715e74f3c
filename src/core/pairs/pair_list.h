// The pairs of layers and the measures that are asked for, and the shape of every answer.
#ifndef MULTIRECIP_CORE_PAIRS_PAIR_LIST_H
#define MULTIRECIP_CORE_PAIRS_PAIR_LIST_H

#include <cstddef>
#include <vector>

#include "core/base/engine.h"
#include "core/base/untouched.h"

namespace multirecip {

// Multiplexity sets cell (i, j) against (i, j), and multireciprocity against the turned (j, i).
template <class Value>
struct ByMeasure {
  Value multiplexity{};
  Value multireciprocity{};

  Value& of(bool turned) { return turned ? multireciprocity : multiplexity; }
  const Value& of(bool turned) const { return turned ? multireciprocity : multiplexity; }
};

struct PairList {
  std::vector<int> first;
  std::vector<int> second;
  ByMeasure<bool> wanted;
  bool directed = true;          // if not, each dyad counts once
  std::vector<bool> mirrored{};  // by layer: undirected, though held both ways. Or empty

  std::size_t size() const { return first.size(); }
  bool is_mirrored(int layer) const { return !mirrored.empty() && mirrored[layer]; }
};

// For each measure, the sums of each pair, at first zero. A measure not wanted has none.
template <class Sums>
struct PairSums : ByMeasure<Untouched<Sums>> {
  PairSums(const PairList& pairs, const Engine& engine) {
    for (const bool turned : {false, true}) {
      if (!pairs.wanted.of(turned)) continue;
      this->of(turned).resize(pairs.size());
      Sums* const sums = this->of(turned).data();
      engine.run_in_batches(pairs.size(), [=](std::size_t k) { sums[k] = Sums{}; });
    }
  }
};

}  // namespace multirecip

#endif
