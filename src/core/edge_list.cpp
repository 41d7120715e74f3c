#include "core/edge_list.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <stdexcept>

namespace multirecip {
namespace {

// The key packs source, target and a bit that marks an undirected link given high to low.
struct Row {
  std::uint64_t key;
  double weight;
};

std::uint64_t pack(int from, int to, bool reversed) {
  return static_cast<std::uint64_t>(from) << 32 | static_cast<std::uint64_t>(to) << 1 | reversed;
}
int source_of(std::uint64_t key) { return static_cast<int>(key >> 32); }
int target_of(std::uint64_t key) { return static_cast<int>((key & 0xffffffffU) >> 1); }

void require(bool holds, const char* fault) {
  if (!holds) throw std::invalid_argument(fault);
}

bool in_range(int code, int count) { return code >= 1 && code <= count; }

template <typename Bucket>
void counting_sort(const Row* begin, const Row* end, Row* out, std::size_t n_buckets,
                   Bucket bucket) {
  std::vector<std::size_t> next(n_buckets + 1, 0);
  for (const Row* row = begin; row != end; ++row) ++next[bucket(*row) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Row* row = begin; row != end; ++row) out[next[bucket(*row)]++] = *row;
}

void sort_rows(Row* begin, Row* end, int n_nodes, std::vector<Row>& scratch) {
  const auto by_key = [](const Row& a, const Row& b) { return a.key < b.key; };
  if (std::is_sorted(begin, end, by_key)) return;
  const std::size_t size = end - begin;
  const std::size_t n_codes = static_cast<std::size_t>(n_nodes) + 1;
  if (size < n_codes / 4) {
    std::sort(begin, end, by_key);
    return;
  }
  scratch.resize(size);
  counting_sort(begin, end, scratch.data(), 2 * n_codes,
                [](const Row& row) { return row.key & 0xffffffffU; });
  counting_sort(scratch.data(), scratch.data() + size, begin, n_codes,
                [](const Row& row) { return row.key >> 32; });
}

// Sums in two fixed-point words, scaled to the largest term. Integer sums ignore order.
double sum_weights(const Row* begin, const Row* end) {
  if (end - begin == 1) return begin->weight;
  if (end - begin == 2) return begin[0].weight + begin[1].weight;
  double largest = 0x1p-900;  // keeps the scale finite
  for (const Row* row = begin; row != end; ++row) largest = std::max(largest, row->weight);
  int room = 62;
  for (auto count = end - begin; count > 0; count >>= 1) --room;
  const double scale = std::ldexp(1.0, room - std::ilogb(largest) - 1);
  const auto fine = static_cast<double>(std::int64_t{1} << room);
  std::int64_t high = 0;
  std::int64_t low = 0;
  for (const Row* row = begin; row != end; ++row) {
    const double scaled = row->weight * scale;
    const auto whole = static_cast<std::int64_t>(scaled);
    high += whole;
    low += static_cast<std::int64_t>((scaled - static_cast<double>(whole)) * fine);
  }
  const auto head = static_cast<double>(high);
  const auto tail = static_cast<double>(high - static_cast<std::int64_t>(head));
  return (head + (tail + static_cast<double>(low) / fine)) / scale;
}

// Sums the rows from `row` on that have `key`, and moves past them.
double take_run(const Row*& row, const Row* end, std::uint64_t key, EdgeTally& tally) {
  const Row* first = row;
  while (row != end && row->key == key) ++row;
  if (row == first) return 0;
  tally.repeated_rows += row - first - 1;
  return sum_weights(first, row);
}

double combine(double forward, double backward, Directions directions) {
  if (directions == Directions::kSum) return forward + backward;
  if (directions == Directions::kMin) return std::min(forward, backward);
  return std::max(forward, backward);
}

void append(EdgeList& links, int from, int to, double weight) {
  links.from.push_back(from);
  links.to.push_back(to);
  links.weight.push_back(weight);
}

void close_layer(EdgeList& links) {
  require(links.from.size() <= static_cast<std::size_t>(std::numeric_limits<int>::max()),
          "there are too many links");
  links.offsets.push_back(static_cast<int>(links.from.size()));
}

void append_layer(const Row* row, const Row* end, Directions directions, double unit,
                  EdgeList& links, EdgeTally& tally) {
  constexpr double kNoise = 1e-12;  // what arithmetic on decimals may leave behind
  const int layer = static_cast<int>(links.offsets.size());
  while (row != end) {
    const std::uint64_t key = row->key & ~std::uint64_t{1};
    const double forward = take_run(row, end, key, tally);
    const double backward = take_run(row, end, key | 1, tally);
    if (directions == Directions::kMustAgree && forward > 0 && backward > 0) {
      ++tally.mirrored_links;
      const double gap = std::abs(forward - backward);
      if (tally.disagreement.layer == 0 && (gap > kNoise * forward || gap >= unit)) {
        tally.disagreement = {layer, source_of(key), target_of(key), forward, backward};
      }
    }
    const double weight = combine(forward, backward, directions);
    if (weight == 0) continue;
    const double units = std::nearbyint(weight / unit);
    const double moved = std::abs(units * unit - weight);
    tally.weight_before += weight;
    tally.largest_weight = std::max(tally.largest_weight, weight);
    if (moved > kNoise * weight) {
      ++tally.links_rounded;
      tally.weight_moved += moved;
    }
    if (units > 0) {
      append(links, source_of(key), target_of(key), units);
    } else {
      ++tally.links_lost;
      tally.weight_lost += weight;
    }
  }
  close_layer(links);
}

template <typename Visit>
void visit_links(const EdgeListView& links, const std::vector<int>& layers, Visit visit) {
  for (const int layer : layers) {
    for (int k = links.offsets[layer]; k < links.offsets[layer + 1]; ++k) {
      require(in_range(links.from[k], links.n_nodes) && in_range(links.to[k], links.n_nodes),
              "a link names a node that is not there");
      visit(links.from[k], links.to[k], links.weight[k]);
    }
  }
}

void merge_dense(const EdgeListView& links, const std::vector<int>& layers, EdgeList& merged) {
  const std::size_t n = links.n_nodes;
  std::vector<double> cells(n * n, 0.0);
  visit_links(links, layers,
              [&](int from, int to, double weight) { cells[(from - 1) * n + (to - 1)] += weight; });
  const double* cell = cells.data();
  for (int from = 1; from <= links.n_nodes; ++from) {
    for (int to = 1; to <= links.n_nodes; ++to, ++cell) {
      if (*cell > 0) append(merged, from, to, *cell);
    }
  }
}

void merge_sparse(const EdgeListView& links, const std::vector<int>& layers, std::size_t size,
                  EdgeList& merged) {
  std::vector<Row> rows;
  std::vector<Row> scratch;
  rows.reserve(size);
  visit_links(links, layers, [&](int from, int to, double weight) {
    rows.push_back({pack(from, to, false), weight});
  });
  sort_rows(rows.data(), rows.data() + size, links.n_nodes, scratch);
  for (std::size_t k = 0; k < size; ++k) {
    if (k > 0 && rows[k].key == rows[k - 1].key) {
      merged.weight.back() += rows[k].weight;
    } else {
      append(merged, source_of(rows[k].key), target_of(rows[k].key), rows[k].weight);
    }
  }
}

}  // namespace

EdgeList build_edge_list(const EdgeRows& rows, Directions directions, double unit,
                         EdgeTally& tally) {
  require(rows.n_layers >= 0 && unit > 0, "the unit or the number of layers is out of range");
  std::vector<std::size_t> starts(static_cast<std::size_t>(rows.n_layers) + 1, 0);
  for (std::size_t k = 0; k < rows.size; ++k) {
    require(in_range(rows.layer[k], rows.n_layers), "a row names a layer that is not there");
    ++starts[rows.layer[k]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  std::vector<std::size_t> ends(starts);
  const std::unique_ptr<Row[]> sorted(new Row[rows.size]);
  for (std::size_t k = 0; k < rows.size; ++k) {
    const int from = rows.from[k];
    const int to = rows.to[k];
    const double weight = rows.weight != nullptr ? rows.weight[k] : 1.0;
    require(in_range(from, rows.n_nodes) && in_range(to, rows.n_nodes),
            "a row names a node that is not there");
    require(weight >= 0 && std::isfinite(weight), "a weight is negative or not finite");
    if (weight == 0) {
      ++tally.zero_rows;
    } else if (from == to) {
      ++tally.self_loops;
    } else {
      const bool reversed = directions != Directions::kKeep && from > to;
      const std::uint64_t key = reversed ? pack(to, from, true) : pack(from, to, false);
      sorted[ends[rows.layer[k] - 1]++] = {key, weight};
    }
  }

  EdgeList links;
  std::vector<Row> scratch;
  for (int layer = 0; layer < rows.n_layers; ++layer) {
    Row* begin = sorted.get() + starts[layer];
    Row* end = sorted.get() + ends[layer];
    sort_rows(begin, end, rows.n_nodes, scratch);
    append_layer(begin, end, directions, unit, links, tally);
  }
  return links;
}

EdgeList merge_layers(const EdgeListView& links, const std::vector<std::vector<int>>& groups) {
  require(links.n_layers >= 0 && links.offsets[0] == 0 &&
              std::is_sorted(links.offsets, links.offsets + links.n_layers + 1) &&
              static_cast<std::size_t>(links.offsets[links.n_layers]) == links.size,
          "the offsets do not match the links");
  EdgeList merged;
  for (const std::vector<int>& layers : groups) {
    std::size_t size = 0;
    for (const int layer : layers) {
      require(layer >= 0 && layer < links.n_layers, "a group names a layer that is not there");
      size += links.offsets[layer + 1] - links.offsets[layer];
    }
    // Whole numbers below 2^53 add exactly, so both ways give the same sums.
    if (static_cast<double>(links.n_nodes) * links.n_nodes <= 4.0 * static_cast<double>(size)) {
      merge_dense(links, layers, merged);
    } else {
      merge_sparse(links, layers, size, merged);
    }
    close_layer(merged);
  }
  return merged;
}

}  // namespace multirecip
