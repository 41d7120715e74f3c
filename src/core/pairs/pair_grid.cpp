#include "core/pairs/pair_grid.h"

#include <numeric>
#include <tuple>

namespace multirecip {

PairGrid::PairGrid(const PairList& pairs, const std::vector<double>& density, const Engine& engine)
    : pairs_(pairs), seats_(density.size()) {
  vectorised(engine.simd(), [&](auto build) MULTIRECIP_INLINE {
    group_size_ = kGroupSize<typename decltype(build)::Vec>;
  });
  seat_layers(density);
  share_patches(engine.threads());
}

// Layers with the same partners fill their patches, and those of like density skip the most.
void PairGrid::seat_layers(const std::vector<double>& density) {
  std::vector<int> as_first(density.size());
  std::vector<int> as_second(density.size());
  std::vector<char> named(density.size());
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    const int first = pairs_.first[k];
    const int second = pairs_.second[k];
    named[first] = named[second] = 1;
    if (first == second) continue;
    ++as_first[first];
    ++as_second[second];
  }
  for (int layer = 0; layer < static_cast<int>(density.size()); ++layer) {
    if (named[layer] != 0) layers_.push_back(layer);
  }
  const auto key = [&](int layer) {
    return std::tuple(as_first[layer] + as_second[layer], as_first[layer] == 0,
                      as_second[layer] == 0, density[layer], layer);
  };
  std::sort(layers_.begin(), layers_.end(), [&](int x, int y) { return key(x) < key(y); });

  const int count = static_cast<int>(layers_.size());
  const int width = group_size_ * kPanelGroups;
  std::vector<int> by_turn(count);
  std::iota(by_turn.begin(), by_turn.end(), 0);
  const auto panel_density = [&](int place) {
    return density[layers_[std::min(place / width * width + width / 2, count - 1)]];
  };
  std::stable_sort(by_turn.begin(), by_turn.end(),
                   [&](int x, int y) { return panel_density(x) < panel_density(y); });
  for (int turn = 0; turn < count; ++turn) {
    const int place = by_turn[turn];
    seats_[layers_[place]] = {place / group_size_, place % group_size_, place / width,
                              place % width, turn};
  }
  group_count_ = (count + group_size_ - 1) / group_size_;
  layers_.resize(static_cast<std::size_t>(group_count_) * group_size_, -1);
}

void PairGrid::share_patches(int threads) {
  // A band's rows and a task's sums stay in the second cache while its panels pass by.
  constexpr int kBandLayers = 192;
  constexpr std::size_t kMostTaskPairs = std::size_t{kBandLayers} * 96;
  constexpr std::size_t kTasksForEachThread = 8;
  const int panels = (group_count_ + kPanelGroups - 1) / kPanelGroups;
  homes_.resize(static_cast<std::size_t>(panels) * group_count_);
  std::size_t patches = 0;
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    const auto [row, col] = seats_of(k);
    Home& home = homes_[slot(*row, *col)];
    if (home.task < 0) ++patches;
    home.task = 0;
  }
  const std::size_t shares = threads == 1 ? 1 : kTasksForEachThread * threads;
  const std::size_t each = std::min(patches / shares + 1, kMostTaskPairs / patch_size());
  const int band = kBandLayers / group_size_;
  // The densest bands go first, so that no thread waits long for the last task.
  for (int top = (group_count_ - 1) / band * band; top >= 0; top -= band) {
    for (int panel = 0; panel < panels; ++panel) {
      for (int group = top; group < std::min(top + band, group_count_); ++group) {
        Home& home = homes_[static_cast<std::size_t>(panel) * group_count_ + group];
        if (home.task < 0) continue;
        if (tasks_.empty() || tasks_.back().size() == each) tasks_.emplace_back();
        home = {static_cast<int>(tasks_.size()) - 1,
                static_cast<int>(tasks_.back().size()) * patch_size()};
        Patch& patch = tasks_.back().emplace_back();
        patch.rows = group;
        for (int c = 0; c < kPanelGroups; ++c) {
          patch.cols[c] = std::min(panel * kPanelGroups + c, group_count_ - 1);
        }
      }
    }
  }
}

}  // namespace multirecip
