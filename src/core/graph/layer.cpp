#include "core/graph/layer.h"

#include <cmath>
#include <numeric>

#include "core/base/require.h"

namespace multirecip {

Neighbours neighbours(const Layer& layer, Way way) {
  // Incoming links go first, which keeps the partners of an undirected node ascending.
  const auto for_each_end = [&](const auto& visit) {
    if (way != Way::kOut) {
      for (int k = 0; k < layer.size; ++k) visit(layer.to[k] - 1, layer.from[k] - 1, k);
    }
    if (way != Way::kIn) {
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
  for (int k = 0; k < layer.size; ++k) {
    const int from = layer.from[k];
    const int to = layer.to[k];
    const bool known = from >= 1 && from <= layer.nodes && to >= 1 && to <= layer.nodes;
    const bool shaped = layer.directed ? from != to : from < to;
    const bool sorted =
        k == 0 || layer.from[k - 1] < from || (layer.from[k - 1] == from && layer.to[k - 1] < to);
    const double weight = layer.weight[k];
    const bool whole = weight >= 1 && weight <= kLargestWhole && weight == std::floor(weight);
    require(known && shaped && sorted && whole, "its links are out of order or out of range");
  }
}

}  // namespace multirecip
