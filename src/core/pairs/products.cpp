// With s = forward + backward and a = forward - backward on each dyad, multiplexity is
// (s.s' + a.a') / 2 and multireciprocity (s.s' - a.a') / 2. The nodes are taken a batch at a time:
// first all groups of layers pack their dyads into sheets, then all patches multiply them.
#include "core/pairs/products.h"

#include <algorithm>

#include "core/pairs/pair_grid.h"
#include "core/pairs/sheet.h"

namespace multirecip {
namespace {

std::vector<double> densities(const DyadSource& source, const PairList& pairs) {
  int last = -1;
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    last = std::max({last, pairs.first[k], pairs.second[k]});
  }
  std::vector<char> named(last + 1);
  for (std::size_t k = 0; k < pairs.size(); ++k) named[pairs.first[k]] = named[pairs.second[k]] = 1;
  std::vector<double> density(last + 1);
  for (int layer = 0; layer <= last; ++layer)
    density[layer] = named[layer] ? source.density(layer) : 0;
  return density;
}

// Sets the first `count` dyads of a group's layers side by side. A layer's values are `stride`
// after those of the one before.
template <int kGroup>
MULTIRECIP_INLINE inline void pack_halves(const double* forward, const double* backward,
                                          std::ptrdiff_t stride, int count, double* symmetric,
                                          double* antisymmetric) {
  for (std::ptrdiff_t j = 0; j < count; ++j) {
#pragma GCC unroll 16
    for (int lane = 0; lane < kGroup; ++lane) {
      const double there = forward[lane * stride + j];
      const double back = backward[lane * stride + j];
      symmetric[j * kGroup + lane] = there + back;
      antisymmetric[j * kGroup + lane] = there - back;
    }
  }
}

template <int kGroup>
MULTIRECIP_INLINE inline void pack_whole(const double* values, std::ptrdiff_t stride, int count,
                                         double* packed) {
  for (std::ptrdiff_t j = 0; j < count; ++j) {
#pragma GCC unroll 16
    for (int lane = 0; lane < kGroup; ++lane) packed[j * kGroup + lane] = values[lane * stride + j];
  }
}

class ProductKernel {
 public:
  ProductKernel(const DyadSource& source, const PairList& pairs, const Engine& engine)
      : source_(source),
        pairs_(pairs),
        engine_(engine),
        nodes_(source.nodes()),
        tables_(source.tables()),
        grid_(pairs, densities(source, pairs), engine),
        packed_(grid_.groups()),
        sums_(grid_.tasks().size()) {
    for (const Symmetry table : tables_) {
      first_sheet_.push_back(sheets_);
      sheets_ += table == Symmetry::kDirected ? 2 : 1;
    }
    length_ = batch_length();
    const std::size_t slices = (length_ + kSliceLength - 1) / kSliceLength;
    slices_ = Slices(slices * sheets_, std::vector<Slice>(grid_.groups()));
  }

  std::vector<PairSums<double>> run() {
    for (int first = 0, end = 0; first < nodes_ && !sums_.empty(); first = end) {
      int dyads = 0;
      while (end < nodes_ && dyads + dyads_of(end) <= length_) dyads += dyads_of(end++);
      engine_.run(packed_.size(), [&](std::size_t k) { pack(static_cast<int>(k), first, end); });
      engine_.run(sums_.size(), [&](std::size_t task) { multiply(task, dyads); });
    }
    packed_.clear();
    return gather();
  }

 private:
  // What a patch needs of a sheet, in one place, since a patch is over too soon to look for it.
  struct Slice {
    const double* values;
    Sheet::Places used;
  };
  using Slices = std::vector<std::vector<Slice>>;

  int dyads_of(int node) const { return nodes_ - 1 - node; }

  // Each batch reads and writes all the sums once, so it is long where memory allows. With few
  // layers it is longer still, since each batch also has to wake the threads.
  int batch_length() const {
    constexpr double kLeastBytes = 4e6;
    constexpr double kMostBytes = 64e6;
    constexpr double kAmple = 1024;
    const double bytes = 8.0 * sheets_ * grid_.group_size() * std::max(grid_.groups(), 1);
    const double wish = std::clamp(kAmple, kLeastBytes / bytes, kMostBytes / bytes);
    return std::max(nodes_, static_cast<int>(std::min(wish, 0.5 * nodes_ * nodes_)));
  }

  void pack(int group, int first, int end) {
    std::vector<Sheet>& sheets = packed_[group];
    const int size = grid_.group_size();
    while (static_cast<int>(sheets.size()) < sheets_) sheets.emplace_back(length_, size);
    Table lines(2 * static_cast<int>(tables_.size()) * size, nodes_ + 1);
    vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
      constexpr int kGroup = kGroupSize<typename decltype(build)::Vec>;
      std::vector<DyadValues> targets(tables_.size());
      std::ptrdiff_t done = 0;
      for (int node = first; node < end; done += dyads_of(node++)) {
        write_lines(group, node, lines, targets);
        for (int t = 0; t < static_cast<int>(tables_.size()); ++t) {
          const double* forward = lines[2 * t * kGroup] + node + 1;
          Sheet* own = &sheets[first_sheet_[t]];
          if (tables_[t] == Symmetry::kSymmetric) {
            pack_whole<kGroup>(forward, lines.stride(), dyads_of(node),
                               own->values() + done * kGroup);
          } else {
            pack_halves<kGroup>(forward, lines[(2 * t + 1) * kGroup] + node + 1, lines.stride(),
                                dyads_of(node), own[0].values() + done * kGroup,
                                own[1].values() + done * kGroup);
          }
        }
      }
      for (int k = 0; k < sheets_; ++k) {
        sheets[k].list_used<kGroup>(static_cast<int>(done));
        for (int slice = 0; slice < sheets[k].slices(); ++slice) {
          slices_[slice * sheets_ + k][group] = {sheets[k].values(), sheets[k].used(slice)};
        }
      }
    });
  }

  // `lines` has a row for each table, direction and lane, in that order.
  void write_lines(int group, int node, Table& lines, std::vector<DyadValues>& targets) const {
    const int size = grid_.group_size();
    for (int lane = 0; lane < size && grid_.layer(group, lane) >= 0; ++lane) {
      for (int t = 0; t < static_cast<int>(targets.size()); ++t) {
        targets[t] = {lines[2 * t * size + lane], lines[(2 * t + 1) * size + lane]};
      }
      if (source_.write(grid_.layer(group, lane), node, targets.data())) continue;
      for (int row = lane; row < lines.rows(); row += size) {
        std::fill_n(lines[row] + node + 1, dyads_of(node), 0.0);
      }
    }
  }

  void multiply(std::size_t task, int dyads) {
    const std::vector<Patch>& patches = grid_.tasks()[task];
    if (sums_[task].rows() == 0) {
      sums_[task] = Table(sheets_, static_cast<int>(patches.size()) * grid_.patch_size());
    }
    for (int sheet = 0; sheet < sheets_; ++sheet) {
      engine_.stop_if_asked();
      for (int slice = 0; slice * kSliceLength < dyads; ++slice) {
        multiply_slice(patches, slices_[slice * sheets_ + sheet].data(), sums_[task][sheet]);
      }
    }
  }

  void multiply_slice(const std::vector<Patch>& patches, const Slice* groups, double* sums) const {
    vectorised(engine_.simd(), [&](auto build) MULTIRECIP_INLINE {
      const std::ptrdiff_t step = grid_.patch_size();
      double* own_sums = sums;
      for (std::size_t k = 0; k < patches.size(); ++k, own_sums += step) {
        const Slice& rows = groups[patches[k].rows];
        if (rows.used.empty()) continue;
        const double* cols[kPanelGroups];
#pragma GCC unroll 4
        for (int c = 0; c < kPanelGroups; ++c) cols[c] = groups[patches[k].cols[c]].values;
        const Slice& next = groups[patches[std::min(k + 1, patches.size() - 1)].rows];
        __builtin_prefetch(next.used.begin);
        multiply_patch<typename decltype(build)::Vec>(rows.values, rows.used, cols, next.values,
                                                      own_sums);
      }
    });
  }

  std::vector<PairSums<double>> gather() const {
    std::vector<PairSums<double>> result;
    while (result.size() < tables_.size()) result.emplace_back(pairs_, engine_);
    const double share = pairs_.directed ? 0.5 : 0.25;
    grid_.for_each_pair(engine_, [&](std::size_t pair, int task, int place) {
      for (std::size_t t = 0; t < tables_.size(); ++t) {
        const bool halved = tables_[t] == Symmetry::kDirected;
        const double symmetric = sums_[task][first_sheet_[t]][place] * (halved ? 1 : 4);
        const double antisymmetric = halved ? sums_[task][first_sheet_[t] + 1][place] : 0;
        if (pairs_.wanted.multiplexity)
          result[t].multiplexity[pair] = share * (symmetric + antisymmetric);
        if (pairs_.wanted.multireciprocity) {
          result[t].multireciprocity[pair] = share * (symmetric - antisymmetric);
        }
      }
    });
    return result;
  }

  const DyadSource& source_;
  const PairList& pairs_;
  const Engine& engine_;
  int nodes_;
  std::vector<Symmetry> tables_;
  PairGrid grid_;
  std::vector<int> first_sheet_;
  int sheets_ = 0;
  int length_ = 0;
  SheetsByGroup packed_;     // tasks allocate these and the sums
  Slices slices_;            // by slice and sheet, and then by group
  std::vector<Table> sums_;  // by task, a row for each sheet
};

}  // namespace

std::vector<PairSums<double>> products(const DyadSource& source, const PairList& pairs,
                                       const Engine& engine) {
  return ProductKernel(source, pairs, engine).run();
}

}  // namespace multirecip
