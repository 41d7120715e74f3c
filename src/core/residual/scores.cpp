#include "core/residual/scores.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace multirecip {
namespace {

// Twice the mid-rank, less one.
std::vector<double> doubled_ranks(const std::vector<double>& weights) {
  std::vector<std::pair<double, int>> sorted(weights.size());
  for (std::size_t k = 0; k < sorted.size(); ++k) sorted[k] = {weights[k], static_cast<int>(k)};
  std::sort(sorted.begin(), sorted.end(),
            [](const auto& x, const auto& y) { return x.first < y.first; });
  std::vector<double> ranks(weights.size());
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    while (end < sorted.size() && sorted[end].first == sorted[first].first) ++end;
    for (std::size_t k = first; k < end; ++k) {
      ranks[sorted[k].second] = static_cast<double>(first + end);
    }
  }
  return ranks;
}

template <class Keep>
void keep_links(Neighbours& links, const Keep& keep) {
  int kept = 0;
  int k = 0;
  for (std::size_t node = 0; node + 1 < links.start.size(); ++node) {
    for (; k < links.start[node + 1]; ++k) {
      if (!keep(node, links.partner[k])) continue;
      links.partner[kept] = links.partner[k];
      links.weight[kept++] = links.weight[k];
    }
    links.start[node + 1] = kept;
  }
  links.partner.resize(kept);
  links.weight.resize(kept);
}

}  // namespace

Scores score_links(const Layer& layer, bool binary, const Allowed& allowed) {
  Links links;
  links.reserve(layer.size);
  for (int k = 0; k < layer.size; ++k) {
    const int from = layer.from[k] - 1;
    const int to = layer.to[k] - 1;
    if (allowed(from, to)) links.add(from, to, binary ? 1 : layer.weight[k]);
  }
  const int size = static_cast<int>(links.from.size());
  if (!binary) links.weight = doubled_ranks(links.weight);
  const Layer scored{layer.nodes,       layer.directed,  size,
                     links.from.data(), links.to.data(), links.weight.data()};
  Scores scores{rows_of(scored), columns_of(scored), binary ? 1 : 0.5 / std::max(size, 1), {}};
  scores.levels = find_levels(scores.rows, scores.cols, binary, allowed);
  const Levels& levels = scores.levels;
  keep_links(scores.rows, [&](std::size_t i, int j) { return levels.row[i] == levels.col[j]; });
  keep_links(scores.cols, [&](std::size_t j, int i) { return levels.row[i] == levels.col[j]; });
  return scores;
}

}  // namespace multirecip
