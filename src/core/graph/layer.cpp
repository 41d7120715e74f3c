#include "core/graph/layer.h"

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "core/base/require.h"

namespace multirecip {
namespace {

// The links are sorted by source already.
Neighbours outgoing(const Layer& layer) {
  Neighbours result{std::vector<int>(layer.nodes + 1),
                    {layer.to, layer.to + layer.size},
                    {layer.weight, layer.weight + layer.size}};
  for (int& partner : result.partner) --partner;
  for (int k = 0; k < layer.size; ++k) result.start[layer.from[k]] = k + 1;
  for (int i = 0; i < layer.nodes; ++i)
    result.start[i + 1] = std::max(result.start[i], result.start[i + 1]);
  return result;
}

}  // namespace

Neighbours neighbours(const Layer& layer, Way way) {
  if (way == Way::kOut) return outgoing(layer);
  // Incoming links go first, which keeps the partners of an undirected node ascending.
  const auto for_each_end = [&](const auto& visit) {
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
  result.weight.resize(result.start.back());
  std::vector<int> next = result.start;
  for_each_end([&](int node, int partner, int link) {
    const int place = next[node]++;
    result.partner[place] = partner;
    result.weight[place] = layer.weight[link];
  });
  return result;
}

void validate(const Layer& layer) {
  constexpr double kLargestWhole = 9007199254740992.0;
  // Every job starts here, on one thread, so the loop has no branch to mispredict.
  const auto nodes = static_cast<std::uint32_t>(layer.nodes);
  std::uint64_t previous = 0;
  int faults = 0;
  for (int k = 0; k < layer.size; ++k) {
    const std::uint32_t from = static_cast<std::uint32_t>(layer.from[k]) - 1;
    const std::uint32_t to = static_cast<std::uint32_t>(layer.to[k]) - 1;
    const std::uint64_t cell = std::uint64_t{from} << 32U | to;
    const double weight = layer.weight[k];
    const double bounded = std::min(kLargestWhole, std::max(1.0, weight));
    const auto whole = static_cast<double>(static_cast<std::int64_t>(bounded));
    faults |= int{std::max(from, to) >= nodes} | int{layer.directed ? from == to : from >= to} |
              int{cell <= previous} | int{weight != whole};
    previous = cell;
  }
  require(faults == 0, "its links are out of order or out of range");
}

}  // namespace multirecip
