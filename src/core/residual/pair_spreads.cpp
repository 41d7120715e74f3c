// With each layer scaled to unit squares and split into its symmetric and antisymmetric halves S
// and A, a dyad's influence is S S' +- A A' - correlation * (S^2 + A^2 + S'^2 + A'^2) / 2. A node's
// whole line is summed at once, so no pair needs a total for each node.
#include "core/residual/pair_spreads.h"

#include <algorithm>
#include <array>

namespace multirecip {
namespace {

// Their lines for one node stay in the second-level cache.
constexpr int kTileLayers = 96;
// The nodes are dealt out to this many tasks for each tile, whatever the threads.
constexpr int kHands = 4;

enum Half { kSymmetric, kAntisymmetric, kHalfSquare, kHalves };

struct Member {
  std::size_t pair;
  int first;  // among the tile's layers
  int second;
  ByMeasure<double> correlation;
};

struct SpreadTile {
  std::vector<int> layers;
  std::vector<Member> members;
  std::array<std::vector<ByMeasure<Spread>>, kHands> sums;
};

std::vector<SpreadTile> tiles_of(const ResidualLayers& layers, const PairList& pairs,
                                 const PairEvidence& evidence) {
  const std::size_t bands = layers.size() / kTileLayers + 1;
  std::vector<SpreadTile> tiles(bands * bands);
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    if (!layers[pairs.first[k]].is_fitted() || !layers[pairs.second[k]].is_fitted()) continue;
    tiles[pairs.first[k] / kTileLayers * bands + pairs.second[k] / kTileLayers].members.push_back(
        {k,
         pairs.first[k],
         pairs.second[k],
         {evidence.of(k, false).correlation(), evidence.of(k, true).correlation()}});
  }
  tiles.erase(std::remove_if(tiles.begin(), tiles.end(),
                             [](const SpreadTile& tile) { return tile.members.empty(); }),
              tiles.end());
  for (SpreadTile& tile : tiles) {
    std::vector<int> slot(layers.size(), -1);
    for (Member& member : tile.members) {
      for (int* layer : {&member.first, &member.second}) {
        if (slot[*layer] < 0) {
          slot[*layer] = static_cast<int>(tile.layers.size());
          tile.layers.push_back(*layer);
        }
        *layer = slot[*layer];
      }
    }
  }
  return tiles;
}

template <class Vec>
MULTIRECIP_INLINE inline void split(const DyadLine& line, double scale, double* halves,
                                    std::ptrdiff_t size) {
  for (std::ptrdiff_t j = 0; j < size; j += kWidth<Vec>) {
    Vec forward;
    Vec backward;
    load(forward, line.residual(false) + j);
    load(backward, line.residual(true) + j);
    const Vec even = (forward + backward) * scale;
    const Vec odd = (forward - backward) * scale;
    store(halves + kSymmetric * size + j, even);
    store(halves + kAntisymmetric * size + j, odd);
    store(halves + kHalfSquare * size + j, Vec((even * even + odd * odd) * 0.5));
  }
}

template <class Vec>
MULTIRECIP_INLINE inline void add_line(const double* one, const double* other, std::ptrdiff_t size,
                                       ByMeasure<double> correlation, ByMeasure<Spread>& spread) {
  Vec sums[2] = {};
  Vec squares[2] = {};
  for (std::ptrdiff_t j = 0; j < size; j += kWidth<Vec>) {
    Vec x[kHalves];
    Vec y[kHalves];
#pragma GCC unroll 3
    for (int half = 0; half < kHalves; ++half) {
      load(x[half], one + half * size + j);
      load(y[half], other + half * size + j);
    }
    const Vec even = x[kSymmetric] * y[kSymmetric];
    const Vec odd = x[kAntisymmetric] * y[kAntisymmetric];
    const Vec own = x[kHalfSquare] + y[kHalfSquare];
    const Vec influence[] = {(even + odd) - own * correlation.multiplexity,
                             (even - odd) - own * correlation.multireciprocity};
#pragma GCC unroll 2
    for (int turned = 0; turned < 2; ++turned) {
      sums[turned] += influence[turned];
      squares[turned] += influence[turned] * influence[turned];
    }
  }
#pragma GCC unroll 2
  for (int turned = 0; turned < 2; ++turned) {
    // Each dyad comes by again with its other node.
    spread.of(turned == 1).add_node(total(sums[turned]));
    spread.of(turned == 1).dyads += total(squares[turned]) / 2;
  }
}

void sum_hand(const ResidualLayers& layers, const PairEvidence& evidence, int hand,
              const Engine& engine, SpreadTile& tile) {
  const int nodes = layers[0].nodes();
  const int size = padded(nodes);
  DyadLine line(nodes);
  Table halves(static_cast<int>(tile.layers.size()), kHalves * size);
  std::vector<ByMeasure<Spread>>& sums = tile.sums[hand];
  sums.resize(tile.members.size());
  for (int node = hand; node < nodes; node += kHands) {
    engine.stop_if_asked();
    for (int slot = 0; slot < halves.rows(); ++slot) {
      line.fill(layers[tile.layers[slot]], node, 0, engine.simd());
      const double scale = 1 / std::sqrt(2 * evidence.side(tile.layers[slot]).squares);
      vectorised(engine.simd(), [&](auto build) MULTIRECIP_INLINE {
        split<typename decltype(build)::Vec>(line, scale, halves[slot], size);
      });
    }
    vectorised(engine.simd(), [&](auto build) MULTIRECIP_INLINE {
      for (std::size_t k = 0; k < sums.size(); ++k) {
        const Member& member = tile.members[k];
        add_line<typename decltype(build)::Vec>(halves[member.first], halves[member.second], size,
                                                member.correlation, sums[k]);
      }
    });
  }
}

}  // namespace

PairSums<Spread> pair_spreads(const ResidualLayers& layers, const PairList& pairs,
                              const PairEvidence& evidence, const Engine& engine) {
  std::vector<SpreadTile> tiles = tiles_of(layers, pairs, evidence);
  engine.run(tiles.size() * kHands, [&](std::size_t task) {
    sum_hand(layers, evidence, static_cast<int>(task % kHands), engine, tiles[task / kHands]);
  });
  PairSums<Spread> spreads(pairs, engine);
  for (const SpreadTile& tile : tiles) {
    for (const bool turned : {false, true}) {
      for (std::size_t k = 0; pairs.wanted.of(turned) && k < tile.members.size(); ++k) {
        for (const auto& sums : tile.sums)
          spreads.of(turned)[tile.members[k].pair] += sums[k].of(turned);
      }
    }
  }
  return spreads;
}

}  // namespace multirecip
