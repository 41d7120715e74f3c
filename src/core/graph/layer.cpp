#include "core/graph/layer.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "core/base/require.h"

namespace multirecip {
namespace {

// The links are sorted by source already. Counting them instead would wait on each increment.
Neighbours outgoing(const Layer& layer, bool weighted) {
  Neighbours result{std::vector<int>(layer.nodes + 1),
                    {layer.to, layer.to + layer.size},
                    {layer.weight, layer.weight + (weighted ? layer.size : 0)}};
  for (int& partner : result.partner) --partner;
  const int* const end = layer.from + layer.size;
  const int* run = layer.from;
  for (int node = 1; node <= layer.nodes; ++node) {
    run = std::find_if(run, end, [=](int from) { return from != node; });
    result.start[node] = static_cast<int>(run - layer.from);
  }
  return result;
}

// The rules serve one link, or vectors of them. They give all bits, or 1, where one is kept.
template <class Ends>
auto keeps_order(const Ends& from, const Ends& to, const Ends& last_from, const Ends& last_to,
                 const Layer& layer) {
  const auto in_range = (from > 0) & (from <= layer.nodes) & (to > 0) & (to <= layer.nodes);
  const auto follows = (from > last_from) | ((from == last_from) & (to > last_to));
  return in_range & follows & (layer.directed ? from != to : from < to);
}

// Adding 2^52 rounds to a whole number, and from there on all are whole.
template <class Weights>
auto is_count(const Weights& weight) {
  const Weights rounded = (weight + 0x1p52) - 0x1p52;
  return (weight >= 1.0) & (weight <= 0x1p53) & ((rounded == weight) | (weight >= 0x1p52));
}

template <class Vec, class Value>
Vec vector_at(const Value* values) {
  Vec loaded;
  std::memcpy(&loaded, values, sizeof loaded);
  return loaded;
}

}  // namespace

Neighbours neighbours(const Layer& layer, Way way, bool weighted) {
  if (way == Way::kOut) return outgoing(layer, weighted);
  // Incoming links go first, which keeps the partners of an undirected node ascending.
  const auto for_each_end = [=](const auto& visit) {
    for (int k = 0; k < layer.size; ++k) visit(layer.to[k] - 1, layer.from[k] - 1, k);
    if (way == Way::kBoth) {
      for (int k = 0; k < layer.size; ++k) visit(layer.from[k] - 1, layer.to[k] - 1, k);
    }
  };
  Neighbours result;
  result.start.assign(layer.nodes + 1, 0);
  for_each_end([&](int node, int /*partner*/, int /*link*/) { ++result.start[node + 1]; });
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  result.partner.resize(result.start.back());
  if (weighted) result.weight.resize(result.start.back());
  std::vector<int> next = result.start;
  for_each_end([&](int node, int partner, int link) {
    const int place = next[node]++;
    result.partner[place] = partner;
    if (weighted) result.weight[place] = layer.weight[link];
  });
  return result;
}

// Every job starts here, so it takes four links a step.
void validate(const Layer& layer) {
  using Ends = int __attribute__((vector_size(16)));
  using Weights = double __attribute__((vector_size(16)));
  const auto holds_at = [&](int k) {
    return keeps_order(layer.from[k], layer.to[k], k > 0 ? layer.from[k - 1] : 0,
                       k > 0 ? layer.to[k - 1] : 0, layer) != 0 &&
           is_count(layer.weight[k]) != 0;
  };
  bool holds = layer.size == 0 || holds_at(0);
  Ends kept = ~Ends{};
  int k = 1;
  for (; k <= layer.size - 4; k += 4) {
    kept &=
        keeps_order(vector_at<Ends>(layer.from + k), vector_at<Ends>(layer.to + k),
                    vector_at<Ends>(layer.from + k - 1), vector_at<Ends>(layer.to + k - 1), layer);
    kept &= reinterpret_cast<Ends>(is_count(vector_at<Weights>(layer.weight + k)) &
                                   is_count(vector_at<Weights>(layer.weight + k + 2)));
  }
  for (; k < layer.size; ++k) holds = holds && holds_at(k);
  require(holds && (kept[0] & kept[1] & kept[2] & kept[3]) != 0,
          "its links are out of order or out of range");
}

}  // namespace multirecip
