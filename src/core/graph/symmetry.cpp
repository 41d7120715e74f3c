#include "core/graph/symmetry.h"

#include <algorithm>

namespace multirecip {

bool is_symmetric(const Layer& layer) {
  for (int k = 0; k < layer.size; ++k) {
    const auto [first, last] = std::equal_range(layer.from, layer.from + layer.size, layer.to[k]);
    const int* end = layer.to + (last - layer.from);
    const int* back = std::lower_bound(layer.to + (first - layer.from), end, layer.from[k]);
    if (back == end || *back != layer.from[k]) return false;
    if (layer.weight[back - layer.to] != layer.weight[k]) return false;
  }
  return true;
}

Links one_way(const Layer& layer) {
  Links links;
  links.reserve(layer.size / 2);
  for (int k = 0; k < layer.size; ++k) {
    if (layer.from[k] < layer.to[k]) links.add(layer.from[k] - 1, layer.to[k] - 1, layer.weight[k]);
  }
  return links;
}

Links both_ways(const Layer& layer) {
  const Neighbours partners = neighbours(layer, Way::kBoth);
  Links links;
  links.reserve(partners.partner.size());
  for (int node = 0; node < layer.nodes; ++node) {
    for (int k = partners.start[node]; k < partners.start[node + 1]; ++k) {
      links.add(node, partners.partner[k], partners.weight[k]);
    }
  }
  return links;
}

Layer view_of(const Links& links, int nodes, bool directed) {
  Layer layer;
  layer.nodes = nodes;
  layer.directed = directed;
  layer.size = static_cast<int>(links.from.size());
  layer.from = links.from.data();
  layer.to = links.to.data();
  layer.weight = links.weight.data();
  return layer;
}

}  // namespace multirecip
