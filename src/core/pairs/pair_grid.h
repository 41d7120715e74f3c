// Lays a list of pairs out for the product kernel. Like layers form groups that lie side by side in
// a vector. A patch is one group against a panel of a few groups, and only patches that hold a
// wanted pair exist. None of this changes a bit of any sum, since each pair has a lane of its own.
#ifndef MULTIRECIP_CORE_PAIRS_PAIR_GRID_H
#define MULTIRECIP_CORE_PAIRS_PAIR_GRID_H

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/engine.h"
#include "core/pairs/pair_list.h"

namespace multirecip {

template <class Vec>
constexpr int kGroupSize = std::max(4, kWidth<Vec>);
// A patch then fills 12 of the 16 registers of AVX2, and 24 of the 32 of AVX-512.
constexpr int kPanelGroups = 3;

// Its sums lie by the row's layer, and then by the column's.
struct Patch {
  int rows;                // the sparser group, whose empty places are skipped
  int cols[kPanelGroups];  // a short panel repeats its last group
};

class PairGrid {
 public:
  // `density` has a value for each layer. The two layers of a pair may be swapped.
  PairGrid(const PairList& pairs, const std::vector<double>& density, const Engine& engine);

  int group_size() const { return group_size_; }
  int groups() const { return static_cast<int>(layers_.size()) / group_size_; }
  // Negative in the spare lanes of the last group.
  int layer(int group, int lane) const { return layers_[group * group_size_ + lane]; }
  int patch_size() const { return group_size_ * group_size_ * kPanelGroups; }

  // A task's patches share few groups, and those with one panel follow each other.
  const std::vector<std::vector<Patch>>& tasks() const { return tasks_; }

  // Calls visit(pair, task, place) on the engine's threads, with the place among the task's sums.
  template <class Visit>
  void for_each_pair(const Engine& engine, const Visit& visit) const {
    engine.run_in_batches(pairs_.size(), [&](std::size_t k) {
      const auto [row, col] = seats_of(k);
      const Home& home = homes_[slot(*row, *col)];
      visit(k, home.task, home.start + row->lane * group_size_ * kPanelGroups + col->column);
    });
  }

 private:
  struct Seat {
    int group = 0;
    int lane = 0;
    int panel = 0;
    int column = 0;
    int turn = 0;  // of two layers, the one with the earlier turn gives the row
  };
  struct Home {
    int task = -1;
    int start = 0;
  };

  std::pair<const Seat*, const Seat*> seats_of(std::size_t pair) const {
    const Seat* one = &seats_[pairs_.first[pair]];
    const Seat* other = &seats_[pairs_.second[pair]];
    return one->turn < other->turn ? std::pair(one, other) : std::pair(other, one);
  }
  std::size_t slot(const Seat& row, const Seat& col) const {
    return static_cast<std::size_t>(col.panel) * group_count_ + row.group;
  }
  void seat_layers(const std::vector<double>& density);
  void share_patches(int threads);

  const PairList& pairs_;
  int group_size_ = 0;
  int group_count_ = 0;
  std::vector<int> layers_;
  std::vector<Seat> seats_;
  std::vector<Home> homes_;
  std::vector<std::vector<Patch>> tasks_;
};

}  // namespace multirecip

#endif
