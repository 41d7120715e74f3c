#include "core/edge_list.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace multirecip {
namespace {

// Consecutive rows of one link, as files sorted by finer layers have them. The key packs source,
// target and a bit that marks an undirected link given high to low.
struct Run {
  std::uint64_t key;
  double weight;
  std::uint32_t first_row;
  std::uint32_t size;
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
void counting_sort(const Run* begin, const Run* end, Run* out, std::size_t n_buckets,
                   Bucket bucket) {
  std::vector<std::size_t> next(n_buckets + 1, 0);
  for (const Run* run = begin; run != end; ++run) ++next[bucket(*run) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Run* run = begin; run != end; ++run) out[next[bucket(*run)]++] = *run;
}

void sort_runs(Run* begin, Run* end, int n_nodes, std::vector<Run>& scratch) {
  const auto by_key = [](const Run& a, const Run& b) { return a.key < b.key; };
  if (std::is_sorted(begin, end, by_key)) return;
  const std::size_t size = end - begin;
  const std::size_t n_codes = static_cast<std::size_t>(n_nodes) + 1;
  if (size < n_codes / 4) {
    std::sort(begin, end, by_key);
    return;
  }
  scratch.resize(size);
  counting_sort(begin, end, scratch.data(), 2 * n_codes,
                [](const Run& run) { return run.key & 0xffffffffU; });
  counting_sort(scratch.data(), scratch.data() + size, begin, n_codes,
                [](const Run& run) { return run.key >> 32; });
}

// Sums in two fixed-point words, scaled to the largest term. Integer sums ignore order.
double sum_weights(const double* begin, std::size_t size) {
  if (size <= 2) return size == 1 ? begin[0] : begin[0] + begin[1];
  const double* end = begin + size;
  double largest = 0x1p-900;  // keeps the scale finite
  for (const double* weight = begin; weight != end; ++weight) largest = std::max(largest, *weight);
  int room = 62;
  for (std::size_t count = size; count > 0; count >>= 1) --room;
  const double scale = std::ldexp(1.0, room - std::ilogb(largest) - 1);
  const auto fine = static_cast<double>(std::int64_t{1} << room);
  std::int64_t high = 0;
  std::int64_t low = 0;
  for (const double* weight = begin; weight != end; ++weight) {
    const double scaled = *weight * scale;
    const auto whole = static_cast<std::int64_t>(scaled);
    high += whole;
    low += static_cast<std::int64_t>((scaled - static_cast<double>(whole)) * fine);
  }
  const auto head = static_cast<double>(high);
  const auto tail = static_cast<double>(high - static_cast<std::int64_t>(head));
  return (head + (tail + static_cast<double>(low) / fine)) / scale;
}

// Adds up the runs of one link after another.
class RunAdder {
 public:
  explicit RunAdder(const double* weights) : weights_(weights) {}

  // Sums the runs from `run` on that have `key`, and moves past them. A link of several runs is
  // summed afresh from its rows, so that it does not matter how they fell into runs.
  double take(const Run*& run, const Run* end, std::uint64_t key, EdgeTally& tally) {
    const Run* first = run;
    std::size_t size = 0;
    for (; run != end && run->key == key; ++run) size += run->size;
    if (size == 0) return 0;
    tally.repeated_rows += size - 1;
    if (run - first == 1) return first->weight;
    if (weights_ == nullptr) return static_cast<double>(size);
    terms_.clear();
    for (; first != run; ++first) {
      const double* weights = first->size == 1 ? &first->weight : weights_ + first->first_row;
      terms_.insert(terms_.end(), weights, weights + first->size);
    }
    return sum_weights(terms_.data(), size);
  }

 private:
  const double* weights_;
  std::vector<double> terms_;
};

// Gives 0, which no code is, for a value that the map lacks.
int code_at(const CodeColumn& column, std::size_t row) {
  const int value = column.values[row];
  if (column.map == nullptr) return value;
  return in_range(value, column.map_size) ? column.map[value - 1] : 0;
}

// The runs in the order of the rows, and the layer of each, counted from 0.
struct Runs {
  std::vector<Run> runs;
  std::vector<int> layers;
};

Runs find_runs(const EdgeRows& rows, Directions directions, EdgeTally& tally) {
  const auto has_weight = [&](std::size_t row) {
    if (rows.weight == nullptr) return true;
    require(rows.weight[row] >= 0 && std::isfinite(rows.weight[row]),
            "a weight is negative or not finite");
    return rows.weight[row] > 0;
  };
  Runs found;
  found.runs.reserve(rows.size);  // pages that stay unused cost nothing
  found.layers.reserve(rows.size);
  for (std::size_t row = 0, end = 1; row < rows.size; row = end++) {
    const int layer = code_at(rows.layer, row);
    const int from = code_at(rows.from, row);
    const int to = code_at(rows.to, row);
    require(in_range(layer, rows.n_layers) && in_range(from, rows.n_nodes) &&
                in_range(to, rows.n_nodes),
            "a row names a layer or a node that is not there");
    if (!has_weight(row)) {
      ++tally.zero_rows;
      continue;
    }
    while (end < rows.size && code_at(rows.layer, end) == layer &&
           rows.to.values[end] == rows.to.values[row] &&
           rows.from.values[end] == rows.from.values[row] && has_weight(end)) {
      ++end;
    }
    const std::size_t size = end - row;
    if (from == to) {
      tally.self_loops += size;
      continue;
    }
    const bool reversed = directions != Directions::kKeep && from > to;
    found.runs.push_back(
        {reversed ? pack(to, from, true) : pack(from, to, false),
         rows.weight != nullptr ? sum_weights(rows.weight + row, size) : static_cast<double>(size),
         static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(size)});
    found.layers.push_back(layer - 1);
  }
  return found;
}

// Puts the runs in the order of their layers, and gives where each layer starts.
std::vector<std::size_t> group_by_layer(Runs& found, int n_layers) {
  std::vector<std::size_t> starts(static_cast<std::size_t>(n_layers) + 1, 0);
  for (const int layer : found.layers) ++starts[layer + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (std::is_sorted(found.layers.begin(), found.layers.end())) return starts;
  std::vector<std::size_t> next(starts);
  std::vector<Run> grouped(found.runs.size());
  for (std::size_t k = 0; k < grouped.size(); ++k) grouped[next[found.layers[k]]++] = found.runs[k];
  found.runs.swap(grouped);
  return starts;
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

void append_layer(const Run* run, const Run* end, RunAdder& adder, Directions directions,
                  double unit, EdgeList& links, EdgeTally& tally) {
  constexpr double kNoise = 1e-12;  // what arithmetic on decimals may leave behind
  const int layer = static_cast<int>(links.offsets.size());
  while (run != end) {
    const std::uint64_t key = run->key & ~std::uint64_t{1};
    const double forward = adder.take(run, end, key, tally);
    const double backward = adder.take(run, end, key | 1, tally);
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
  std::vector<Run> rows;
  std::vector<Run> scratch;
  rows.reserve(size);
  visit_links(links, layers, [&](int from, int to, double weight) {
    rows.push_back({pack(from, to, false), weight, 0, 1});
  });
  sort_runs(rows.data(), rows.data() + size, links.n_nodes, scratch);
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
  require(rows.size <= std::numeric_limits<std::uint32_t>::max(), "there are too many rows");
  Runs found = find_runs(rows, directions, tally);
  const std::vector<std::size_t> starts = group_by_layer(found, rows.n_layers);

  EdgeList links;
  links.from.reserve(found.runs.size());
  links.to.reserve(found.runs.size());
  links.weight.reserve(found.runs.size());
  RunAdder adder(rows.weight);
  std::vector<Run> scratch;
  for (int layer = 0; layer < rows.n_layers; ++layer) {
    Run* begin = found.runs.data() + starts[layer];
    Run* end = found.runs.data() + starts[layer + 1];
    sort_runs(begin, end, rows.n_nodes, scratch);
    append_layer(begin, end, adder, directions, unit, links, tally);
  }
  return links;
}

std::vector<int> distinct_codes(const int* values, std::size_t size, int limit) {
  std::vector<unsigned char> seen(static_cast<std::size_t>(std::max(limit, 0)) + 1, 0);
  for (std::size_t k = 0; k < size; ++k) {
    if (!in_range(values[k], limit)) return {};
    seen[values[k]] = 1;
  }
  std::vector<int> codes;
  for (std::size_t code = 1; code < seen.size(); ++code) {
    if (seen[code] != 0) codes.push_back(static_cast<int>(code));
  }
  return codes;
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
