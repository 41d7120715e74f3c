// Cuts a list of distinct pairs of layers into tiles that share their layers.
#ifndef MULTIRECIP_CORE_PAIRS_TILES_H
#define MULTIRECIP_CORE_PAIRS_TILES_H

#include <cstddef>
#include <vector>

#include "core/base/simd.h"
#include "core/models/component.h"
#include "core/pairs/pair_list.h"

namespace multirecip {

class Tile {
 public:
  // `members` are places in the two lists of layers.
  Tile(const std::vector<int>& members, const std::vector<int>& first_layers,
       const std::vector<int>& second_layers);

  // The place in the lists of the pair (first[row], second[col]), or kNone.
  int pair(int row, int col) const { return pair_[row * second.size() + col]; }

  // Calls visit(pair, row, col) for each pair.
  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (int col = 0; col < static_cast<int>(second.size()); ++col) {
      for (int row = 0; row < static_cast<int>(first.size()); ++row) {
        if (pair(row, col) != kNone) visit(pair(row, col), row, col);
      }
    }
  }

  bool wants_any(int row, int first_col, int last_col) const {
    const int* before = wanted_before_.data() + row * (second.size() + 1);
    return before[last_col + 1] > before[first_col];
  }

  std::vector<int> first;
  std::vector<int> second;

 private:
  std::vector<int> pair_;
  std::vector<int> wanted_before_;
};

// Tiles of at most `rows` first layers and `cols` second ones, the fullest first.
std::vector<Tile> make_tiles(const std::vector<int>& first, const std::vector<int>& second,
                             int rows, int cols);

// Square tiles: as large as the cache likes, if that leaves enough of them for the threads.
std::vector<Tile> make_tiles(const PairList& pairs, int threads);

}  // namespace multirecip

#endif
