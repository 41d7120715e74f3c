// The direct kernel for all sums over the cells of two layers.
//
// Pairs are cut into tiles, one a task. For each node, the rows of a tile's second layers are
// packed side by side, kLanes to a panel, leaving out the empty ones. The node's row (or, turned,
// its column) in each first layer then runs down the panels, touching only cells that can hold
// something. A lane is a layer, so no sum crosses lanes or tasks.
//
// A Source gives the layers' cells:
//   is_active(layer, node, turned), write(layer, node, turned, codes), and
//   cells(layer, node, turned): the range of places in `codes` worth visiting.
// A Sum gives Result, kZero, add_minima() and finish(), as a CellCode does.
#ifndef MULTIRECIP_CORE_PAIRS_TILE_KERNEL_H
#define MULTIRECIP_CORE_PAIRS_TILE_KERNEL_H

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/table.h"
#include "core/pairs/quad.h"
#include "core/pairs/tiles.h"

namespace multirecip {

using CellRange = std::pair<const int*, const int*>;

template <class Sum, class Source>
class TileKernel {
 public:
  TileKernel(const Source& source, int nodes, const PairList& pairs, const Tile& tile,
             const Engine& engine)
      : source_(source),
        nodes_(nodes),
        pairs_(pairs),
        tile_(tile),
        engine_(engine),
        seconds_(static_cast<int>(tile.second.size())),
        panels_(padded(seconds_) / kLanes, (nodes + 1) * kLanes),
        packing_(kLanes, nodes + 1),
        sums_(2 * tile.first.size() * seconds_) {}

  void run(PairSums<typename Sum::Result>& result) {
    const int firsts = static_cast<int>(tile_.first.size());
    for (int node = 0; node < nodes_; ++node) {
      engine_.stop_if_asked();
      pack(node);
      if (packed_.empty()) continue;
      for (int first = 0; first < firsts; ++first) {
        for (const bool turned : {false, true}) {
          if (pairs_.wanted.of(turned)) add_line(first, node, turned);
          if (line_count_ == kLines) run_lines();
        }
      }
      run_lines();
    }
    for (int first = 0; first < firsts; ++first) {
      for (int second = 0; second < seconds_; ++second) finish(first, second, result);
    }
  }

 private:
  static constexpr int kLines = 32;  // share one trip of each panel into the nearest cache

  struct Line {
    int first = 0;
    bool turned = false;
    std::vector<Quad> quads;
    std::size_t size = 0;
  };

  struct Sums {
    double values[2] = {};
  };

  Sums* sums_of(int first, bool turned) {
    return sums_.data() + (2 * static_cast<std::size_t>(first) + turned) * seconds_;
  }

  void pack(int node) {
    packed_.clear();
    for (int second = 0; second < seconds_; ++second) {
      if (source_.is_active(tile_.second[second], node, false)) packed_.push_back(second);
    }
    const int count = static_cast<int>(packed_.size());
    for (int start = 0; start < count; start += kLanes) {
      for (int lane = 0; lane < kLanes; ++lane) {
        if (start + lane < count) {
          source_.write(tile_.second[packed_[start + lane]], node, false, packing_[lane]);
        } else {
          std::fill_n(packing_[lane], nodes_, Sum::kZero);
        }
      }
      interleave(packing_, nodes_, panels_[start / kLanes]);
    }
  }

  void add_line(int first, int node, bool turned) {
    const int layer = tile_.first[first];
    if (!source_.is_active(layer, node, turned)) return;
    CellRange range = source_.cells(layer, node, turned);
    if (!pairs_.directed) range.first = std::upper_bound(range.first, range.second, node);
    Line& line = lines_[line_count_];
    line.first = first;
    line.turned = turned;
    const std::ptrdiff_t count = range.second - range.first;
    line.size = (count + 3) / 4;
    if (line.quads.size() < line.size) line.quads.resize(line.size);
    double* codes = packing_[0];
    source_.write(layer, node, turned, codes);
    Quad* quad = line.quads.data();
    for (std::ptrdiff_t k = 0; k < count; k += 4, ++quad) {
#pragma GCC unroll 4
      for (int c = 0; c < 4; ++c) {
        // The last quad is filled up with the empty place past the last node.
        const std::ptrdiff_t cell = k + c < count ? range.first[k + c] : nodes_;
        quad->own[c] = codes[cell];
        quad->plus_one[c] = codes[cell] + 1;
        quad->place[c] = cell * kLanes;
      }
    }
    ++line_count_;
  }

  void run_lines() {
    vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
      const int count = static_cast<int>(packed_.size());
      for (int start = 0; start < count; start += kLanes) {
        const int lanes = std::min(kLanes, count - start);
        for (int k = 0; k < line_count_; ++k) {
          if (!tile_.wants_any(lines_[k].first, packed_[start], packed_[start + lanes - 1]))
            continue;
          run_line<typename decltype(build)::Vec>(k, start, lanes);
        }
      }
    });
    line_count_ = 0;
  }

  template <class Vec>
  MULTIRECIP_INLINE void run_line(int k, int start, int lanes) {
    const Line& line = lines_[k];
    double by_lane[2][kLanes];
    for (int lane = 0; lane < kLanes; lane += kAbreast<Vec> * kWidth<Vec>) {
      const double* panel = panels_[start / kLanes] + lane;
      Vec sums[kAbreast<Vec>][2] = {};
      for (const Quad *quad = line.quads.data(), *end = quad + line.size; quad != end; ++quad) {
#pragma GCC unroll 2
        for (std::ptrdiff_t v = 0; v < kAbreast<Vec>; ++v) {
          Sum::add_minima(*quad, panel + v * kWidth<Vec>, sums[v]);
        }
      }
#pragma GCC unroll 2
      for (std::ptrdiff_t v = 0; v < kAbreast<Vec>; ++v) {
        store(by_lane[0] + lane + v * kWidth<Vec>, Vec(sums[v][0]));
        store(by_lane[1] + lane + v * kWidth<Vec>, Vec(sums[v][1]));
      }
    }
    Sums* totals = sums_of(line.first, line.turned);
    const int* seconds = packed_.data() + start;
    for (int lane = 0; lane < lanes; ++lane) {
      totals[seconds[lane]].values[0] += by_lane[0][lane];
      totals[seconds[lane]].values[1] += by_lane[1][lane];
    }
  }

  void finish(int first, int second, PairSums<typename Sum::Result>& result) {
    const int pair = tile_.pair(first, second);
    if (pair == kNone) return;
    for (const bool turned : {false, true}) {
      if (!pairs_.wanted.of(turned)) continue;
      result.of(turned)[pair] = Sum::finish(sums_of(first, turned)[second].values);
    }
  }

  const Source& source_;
  int nodes_;
  const PairList& pairs_;
  const Tile& tile_;
  const Engine& engine_;
  int seconds_;
  Table panels_;
  Table packing_;
  std::vector<Sums> sums_;
  std::vector<int> packed_;
  Line lines_[kLines];
  int line_count_ = 0;
};

template <class Sum, class Source>
PairSums<typename Sum::Result> sum_tiles(const Source& source, int nodes, const PairList& pairs,
                                         const Engine& engine) {
  PairSums<typename Sum::Result> result(pairs, engine);
  const std::vector<Tile> tiles = make_tiles(pairs, engine.threads());
  engine.run(tiles.size(), [&](std::size_t k) {
    TileKernel<Sum, Source>(source, nodes, pairs, tiles[k], engine).run(result);
  });
  return result;
}

}  // namespace multirecip

#endif
