// Observed overlaps. Weights are whole and their totals below 2^53, so these sums are exact.
#include <algorithm>
#include <array>

#include "core/pairs/pair_sums.h"
#include "core/pairs/tile_kernel.h"

namespace multirecip {
namespace {

struct OverlapSum {
  using Result = Overlap;
  static constexpr double kZero = 0;

  template <class Vec>
  MULTIRECIP_INLINE static void add_minima(const Quad& quad, const double* panel, Vec (&sums)[2]) {
    const Vec zero = {};
    const Vec one = zero + 1.0;
    Vec least[4];
    Vec both[4];
#pragma GCC unroll 4
    for (int cell = 0; cell < 4; ++cell) {
      const Vec own = quad.own[cell] - zero;
      load(least[cell], panel + quad.place[cell]);
      least[cell] = least[cell] < own ? least[cell] : own;
      both[cell] = least[cell] < one ? least[cell] : one;
    }
    sums[0] += (both[0] + both[1]) + (both[2] + both[3]);
    sums[1] += (least[0] + least[1]) + (least[2] + least[3]);
  }

  static Overlap finish(const double (&sums)[2]) { return {sums[0], sums[1]}; }
};

class ObservedCells {
 public:
  ObservedCells(const std::vector<Layer>& layers, bool with_turned, const Engine& engine)
      : nodes_(layers.front().nodes), links_(layers.size()) {
    engine.run(layers.size(), [&](std::size_t k) {
      links_[k][0] = neighbours(layers[k], Way::kOut);
      if (with_turned) links_[k][1] = neighbours(layers[k], Way::kIn);
    });
  }

  const Neighbours& links(int layer, bool turned) const { return links_[layer][turned]; }

  CellRange cells(int layer, int node, bool turned) const {
    const Neighbours& own = links(layer, turned);
    return {own.partner.data() + own.start[node], own.partner.data() + own.start[node + 1]};
  }

  bool is_active(int layer, int node, bool turned) const {
    const CellRange range = cells(layer, node, turned);
    return range.first != range.second;
  }

  void write(int layer, int node, bool turned, double* codes) const {
    const Neighbours& own = links(layer, turned);
    std::fill_n(codes, nodes_, 0.0);
    for (int k = own.start[node]; k < own.start[node + 1]; ++k)
      codes[own.partner[k]] = own.weight[k];
  }

 private:
  int nodes_;
  std::vector<std::array<Neighbours, 2>> links_;
};

Overlap overlap_of_links(const Neighbours& one, const Neighbours& other) {
  const std::size_t nodes = one.start.size() - 1;
  std::vector<double> row(nodes);
  double links = 0;
  double weight = 0;
  for (std::size_t i = 0; i < nodes; ++i) {
    for (int k = one.start[i]; k < one.start[i + 1]; ++k) row[one.partner[k]] = one.weight[k];
    for (int k = other.start[i]; k < other.start[i + 1]; ++k) {
      const double least = std::min(row[other.partner[k]], other.weight[k]);
      links += std::min(least, 1.0);
      weight += least;
    }
    for (int k = one.start[i]; k < one.start[i + 1]; ++k) row[one.partner[k]] = 0;
  }
  return {links, weight};
}

}  // namespace

PairSums<Overlap> overlaps(const std::vector<Layer>& layers, const PairList& pairs,
                           const Engine& engine) {
  const int nodes = layers.front().nodes;
  const ObservedCells source(layers, pairs.wanted.multireciprocity, engine);
  // Packing panels costs a pass over every layer's cells, which a few pairs do not repay.
  const bool few_pairs = pairs.size() < 8 * layers.size();
  if (!engine.interpolates(nodes > kMostTiledNodes || few_pairs)) {
    return sum_tiles<OverlapSum>(source, nodes, pairs, engine);
  }
  PairSums<Overlap> result(pairs);
  engine.run(pairs.size(), [&](std::size_t k) {
    for (const bool turned : {false, true}) {
      if (!pairs.wanted.of(turned)) continue;
      result.of(turned)[k] = overlap_of_links(source.links(pairs.first[k], turned),
                                              source.links(pairs.second[k], false));
    }
  });
  return result;
}

}  // namespace multirecip
