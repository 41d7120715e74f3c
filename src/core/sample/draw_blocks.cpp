#include "core/sample/draw_blocks.h"

#include <algorithm>
#include <tuple>

#include "core/sample/sampling.h"

namespace multirecip {

Links draw_blocks(const AllowedMeans& layer, bool directed, Random& random, const Engine& engine) {
  std::vector<std::tuple<int, int, double>> drawn;
  const std::vector<Group> groups = groups_of(layer.allowed(), layer.nodes());
  for (int g = 0; g < static_cast<int>(groups.size()); ++g) {
    const std::vector<int> nodes = joined(groups[g].rows, groups[g].cols);
    const Links part = draw_layer(layer.part(nodes, g), directed, random, engine);
    for (std::size_t k = 0; k < part.from.size(); ++k) {
      drawn.emplace_back(nodes[part.from[k] - 1], nodes[part.to[k] - 1], part.weight[k]);
    }
  }
  std::sort(drawn.begin(), drawn.end());
  Links links;
  links.reserve(drawn.size());
  for (const auto& [row, col, weight] : drawn) links.add(row, col, weight);
  return links;
}

}  // namespace multirecip
