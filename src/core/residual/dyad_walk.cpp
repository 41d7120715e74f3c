#include "core/residual/dyad_walk.h"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace multirecip {
namespace {

// An unlinked dyad with means below this adds under 1% of its share to a variance, so leaving it
// out moves a statistic by 0.5% at most.
constexpr double kLargeMean = 0.1;

std::vector<std::vector<int>> nodes_by_class(const std::vector<Place>& places, int classes) {
  std::vector<std::vector<int>> nodes(classes);
  for (std::size_t k = 0; k < places.size(); ++k) {
    nodes[places[k].lower].push_back(static_cast<int>(k));
  }
  return nodes;
}

// For each class of one side, the classes of the other with which it may have a large mean.
std::vector<std::vector<int>> large_classes(const Table& means, bool of_columns) {
  std::vector<std::vector<int>> large(of_columns ? means.stride() : means.rows());
  for (int r = 0; r + 1 < means.rows(); ++r) {
    for (int c = 0; c + 1 < means.stride(); ++c) {
      const double most =
          std::max({means[r][c], means[r][c + 1], means[r + 1][c], means[r + 1][c + 1]});
      if (most > kLargeMean) large[of_columns ? c : r].push_back(of_columns ? r : c);
    }
  }
  return large;
}

}  // namespace

Neighbours notable_dyads(const ResidualLayer& layer, const Engine& engine) {
  const std::vector<std::vector<int>> others[] = {nodes_by_class(layer.cols, layer.means.stride()),
                                                  nodes_by_class(layer.rows, layer.means.rows())};
  const std::vector<std::vector<int>> large[] = {large_classes(layer.means, false),
                                                 large_classes(layer.means, true)};
  Neighbours notable{{0}, {}, {}};
  std::vector<int>& partners = notable.partner;
  for (int node = 0; node < layer.nodes(); ++node) {
    engine.stop_if_asked();
    const auto above = [&](int partner) { return partner > node; };
    for (const bool backward : {false, true}) {
      const Neighbours& links = backward ? layer.in_scores : layer.out_scores;
      std::copy_if(links.partner.begin() + links.start[node],
                   links.partner.begin() + links.start[node + 1], std::back_inserter(partners),
                   above);
      for (const int other : large[backward][(backward ? layer.cols : layer.rows)[node].lower]) {
        for (const int j : others[backward][other]) {
          if (above(j) && interpolate(layer.means, layer.rows[backward ? j : node],
                                      layer.cols[backward ? node : j]) > kLargeMean) {
            partners.push_back(j);
          }
        }
      }
    }
    std::sort(partners.begin() + notable.start.back(), partners.end());
    partners.erase(std::unique(partners.begin() + notable.start.back(), partners.end()),
                   partners.end());
    notable.start.push_back(static_cast<int>(partners.size()));
  }
  return notable;
}

void walk_dyads(const std::vector<WalkedLayer>& layers, const Engine& engine,
                const std::function<void(const Stretch&)>& visit) {
  const int nodes = layers.front().fit->nodes();
  std::vector<DyadLine> lines;
  lines.reserve(layers.size());
  for (std::size_t k = 0; k < layers.size(); ++k) lines.emplace_back(nodes);
  std::vector<int> partners(nodes);
  std::iota(partners.begin(), partners.end(), 0);
  std::vector<int> merged;
  for (int node = 0; node + 1 < nodes; ++node) {
    if (node % 16 == 0) engine.stop_if_asked();
    if (layers.front().notable == nullptr) {
      for (std::size_t k = 0; k < layers.size(); ++k) {
        lines[k].fill(*layers[k].fit, node, node + 1, engine.simd());
      }
      visit({node, node + 1, nodes, partners.data(), lines});
      continue;
    }
    partners.clear();
    for (const WalkedLayer& layer : layers) {
      const int* own = layer.notable->partner.data();
      merged.clear();
      std::set_union(partners.begin(), partners.end(), own + layer.notable->start[node],
                     own + layer.notable->start[node + 1], std::back_inserter(merged));
      partners.swap(merged);
    }
    if (partners.empty()) continue;
    for (std::size_t k = 0; k < layers.size(); ++k) {
      lines[k].fill(*layers[k].fit, node, partners, engine.simd());
    }
    visit({node, 0, static_cast<int>(partners.size()), partners.data(), lines});
  }
}

}  // namespace multirecip
