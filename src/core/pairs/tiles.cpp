#include "core/pairs/tiles.h"

#include <algorithm>
#include <cmath>

namespace multirecip {
namespace {

// The distinct layers among some pairs, and each layer's rank among them.
struct Ranking {
  std::vector<int> layers;
  std::vector<int> rank;

  Ranking(const std::vector<int>& members, const std::vector<int>& layer_of) {
    int last = 0;
    for (const int member : members) last = std::max(last, layer_of[member]);
    rank.assign(last + 1, kNone);
    for (const int member : members) rank[layer_of[member]] = 0;
    for (int layer = 0; layer <= last; ++layer) {
      if (rank[layer] == kNone) continue;
      rank[layer] = static_cast<int>(layers.size());
      layers.push_back(layer);
    }
  }

  // Cuts the members into parts of about equally many layers, and at most `most`.
  std::vector<std::vector<int>> split(const std::vector<int>& members,
                                      const std::vector<int>& layer_of, std::size_t most) const {
    std::vector<std::vector<int>> parts((layers.size() + most - 1) / most);
    for (const int member : members) {
      parts[rank[layer_of[member]] * parts.size() / layers.size()].push_back(member);
    }
    return parts;
  }
};

}  // namespace

Tile::Tile(const std::vector<int>& members, const std::vector<int>& first_layers,
           const std::vector<int>& second_layers) {
  const Ranking rows(members, first_layers);
  const Ranking cols(members, second_layers);
  first = rows.layers;
  second = cols.layers;
  pair_.assign(first.size() * second.size(), kNone);
  for (const int k : members) {
    pair_[rows.rank[first_layers[k]] * second.size() + cols.rank[second_layers[k]]] = k;
  }
  for (std::size_t row = 0; row < first.size(); ++row) {
    wanted_before_.push_back(0);
    for (std::size_t col = 0; col < second.size(); ++col) {
      wanted_before_.push_back(wanted_before_.back() + (pair_[row * second.size() + col] != kNone));
    }
  }
}

std::vector<Tile> make_tiles(const std::vector<int>& first, const std::vector<int>& second,
                             int rows, int cols) {
  std::vector<int> all(first.size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = static_cast<int>(k);
  std::vector<std::vector<int>> parts;
  for (const std::vector<int>& band : Ranking(all, first).split(all, first, rows)) {
    for (std::vector<int>& part : Ranking(band, second).split(band, second, cols)) {
      parts.push_back(std::move(part));
    }
  }
  std::stable_sort(parts.begin(), parts.end(),
                   [](const auto& x, const auto& y) { return x.size() > y.size(); });
  std::vector<Tile> tiles;
  tiles.reserve(parts.size());
  for (const std::vector<int>& part : parts) tiles.emplace_back(part, first, second);
  return tiles;
}

std::vector<Tile> make_tiles(const PairList& pairs, int threads) {
  constexpr int kLargestEdge = 384;
  const double tiles_wanted = threads == 1 ? 0.5 : threads;
  const double edge = std::sqrt(static_cast<double>(pairs.size()) / tiles_wanted);
  const int bounded = std::clamp(padded(static_cast<int>(edge)), kLanes, kLargestEdge);
  return make_tiles(pairs.first, pairs.second, bounded, bounded);
}

}  // namespace multirecip
