// Observed overlaps in time that follows the links. A tile's second layers are spread side by side
// over a dense panel, a stretch of places at a time, and each first layer runs down its own places.
// For weights a place is a cell. For links alone it is a word of 64 cells' bits.
#ifndef MULTIRECIP_CORE_PAIRS_OVERLAP_PANEL_H
#define MULTIRECIP_CORE_PAIRS_OVERLAP_PANEL_H

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/base/engine.h"
#include "core/pairs/tiles.h"

namespace multirecip {

constexpr int kPanelLayers = 4 * kLanes;

// The places of a layer that hold anything, ascending.
template <class Value>
struct Filled {
  std::vector<int> place;
  std::vector<Value> value;
};

template <class Vec>
MULTIRECIP_INLINE inline void add_overlaps(const int* place, const double* weight,
                                           std::ptrdiff_t count, const double* panel,
                                           int first_place, double* sums) {
  constexpr int kVectors = std::min(8, kPanelLayers / kWidth<Vec>);
  for (int lane = 0; lane < kPanelLayers; lane += kVectors * kWidth<Vec>) {
    Vec held[kVectors] = {};
    for (std::ptrdiff_t k = 0; k < count; ++k) {
      const double* others = panel + std::ptrdiff_t{place[k] - first_place} * kPanelLayers + lane;
      const Vec own = weight[k] - Vec{};
#pragma GCC unroll 8
      for (std::ptrdiff_t v = 0; v < kVectors; ++v) {
        Vec other;
        load(other, others + v * kWidth<Vec>);
        held[v] += own < other ? own : other;
      }
    }
#pragma GCC unroll 8
    for (std::ptrdiff_t v = 0; v < kVectors; ++v)
      add_to(sums + lane + v * kWidth<Vec>, Vec(held[v]));
  }
}

template <class Vec>
MULTIRECIP_INLINE inline void add_overlaps(const int* place, const std::uint64_t* word,
                                           std::ptrdiff_t count, const std::uint64_t* panel,
                                           int first_place, double* sums) {
  constexpr int kCounters = 8;
  for (int lane = 0; lane < kPanelLayers; lane += kCounters) {
    std::int64_t held[kCounters] = {};
    for (std::ptrdiff_t k = 0; k < count; ++k) {
      const std::uint64_t* others =
          panel + std::ptrdiff_t{place[k] - first_place} * kPanelLayers + lane;
#pragma GCC unroll 8
      for (int c = 0; c < kCounters; ++c) held[c] += __builtin_popcountll(word[k] & others[c]);
    }
#pragma GCC unroll 8
    for (int c = 0; c < kCounters; ++c) sums[lane + c] += static_cast<double>(held[c]);
  }
}

template <class Value>
class OverlapPanel {
 public:
  // Each layer as it is (multiplexity) and turned, over `places` places.
  OverlapPanel(const std::vector<ByMeasure<Filled<Value>>>& layers, int places, const Tile& tile,
               ByMeasure<bool> wanted, const Engine& engine)
      : layers_(layers),
        tile_(tile),
        wanted_(wanted),
        simd_(engine.simd()),
        storage_(static_cast<std::size_t>(std::min(places, kStretch)) * kPanelLayers + kLanes),
        runs_(tile.first.size()) {
    void* start = storage_.data();
    std::size_t space = storage_.size() * sizeof(Value);
    panel_ = static_cast<Value*>(std::align(kLanes * sizeof(double), 0, start, space));
    std::array<std::size_t, kPanelLayers> done{};
    for (int first = 0; first < places; first += kStretch) {
      engine.stop_if_asked();
      const auto next = spread(done, first, true);
      if (next == done) continue;
      run_firsts(first);
      done = spread(done, first, false);
    }
  }

  double sum(int first, int second, bool turned) const {
    return runs_[first].of(turned).sums[second];
  }

 private:
  static constexpr int kStretch = 1024;  // 256 KB of panel, for the second cache

  struct Run {
    std::ptrdiff_t done = 0;
    std::array<double, kPanelLayers> sums{};
  };

  // Sets or clears the second layers' places in the stretch, and gives where each has got to.
  std::array<std::size_t, kPanelLayers> spread(std::array<std::size_t, kPanelLayers> done,
                                               int first, bool set) {
    for (std::size_t lane = 0; lane < tile_.second.size(); ++lane) {
      const Filled<Value>& own = layers_[tile_.second[lane]].multiplexity;
      std::size_t k = done[lane];
      for (; k < own.place.size() && own.place[k] < first + kStretch; ++k) {
        panel_[static_cast<std::size_t>(own.place[k] - first) * kPanelLayers + lane] =
            set ? own.value[k] : 0;
      }
      done[lane] = k;
    }
    return done;
  }

  void run_firsts(int first) {
    vectorised(simd_, [&](auto build) MULTIRECIP_INLINE {
      for (std::size_t row = 0; row < runs_.size(); ++row) {
        for (const bool turned : {false, true}) {
          if (!wanted_.of(turned)) continue;
          const Filled<Value>& own = layers_[tile_.first[row]].of(turned);
          Run& run = runs_[row].of(turned);
          const int* place = own.place.data();
          const auto size = static_cast<std::ptrdiff_t>(own.place.size());
          std::ptrdiff_t start = run.done;
          while (start < size && place[start] < first) ++start;
          std::ptrdiff_t end = start;
          while (end < size && place[end] < first + kStretch) ++end;
          run.done = end;
          if (start == end) continue;
          add_overlaps<typename decltype(build)::Vec>(place + start, own.value.data() + start,
                                                      end - start, panel_, first, run.sums.data());
        }
      }
    });
  }

  const std::vector<ByMeasure<Filled<Value>>>& layers_;
  const Tile& tile_;
  ByMeasure<bool> wanted_;
  Simd simd_;
  std::vector<Value> storage_;
  Value* panel_ = nullptr;
  std::vector<ByMeasure<Run>> runs_;
};

}  // namespace multirecip

#endif
