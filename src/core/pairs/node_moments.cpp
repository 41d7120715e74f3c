#include "core/pairs/node_moments.h"

#include <algorithm>
#include <numeric>

#include "core/approx/interpolated_component.h"
#include "core/fit/fit_means.h"
#include "core/pairs/pair_sums.h"
#include "core/pairs/proxy_layer.h"

namespace multirecip {
namespace {

// The expected minima along a node's row of the first layer, or `down` its column.
std::vector<double> line_of_minima(const CellMeans& one, const CellMeans& other, bool turned,
                                   int node, bool down) {
  std::vector<double> line(padded(one.nodes()));
  std::vector<double> theirs(line.size());
  one.write_line(node, down, line.data());
  other.write_line(node, down != turned, theirs.data());
  line.resize(one.nodes());
  with_model(one.family(), [&](auto model) {
    std::transform(line.begin(), line.end(), theirs.begin(), line.begin(),
                   decltype(model)::mean_of_minimum);
  });
  return line;
}

void add_weighted(const LayerFit& one, const LayerFit& other, const Engine& engine,
                  std::vector<double>& sums) {
  for (const Component& component : joint_components(one, other)) {
    engine.stop_if_asked();
    const InterpolatedComponent cells(component, joint_parameters(one, other, component), true,
                                      engine.simd());
    const Margins margins = cells.margins(cells.evaluate(Geometric::mean));
    for (int i = 0; i < component.rows(); ++i) sums[component.row_node[i]] += margins.row[i];
    for (int j = 0; j < component.cols(); ++j) sums[component.col_node[j]] += margins.col[j];
  }
}

// The sum over all columns is a table between the two layers' row proxies, read at each node.
void add_binary_rows(const LayerFit& one, const LayerFit& other, const Engine& engine,
                     std::vector<double>& sums) {
  const ProxyLayer first(one, engine.simd());
  const ProxyLayer second(other, engine.simd());
  const Table cols = joint_weights(second.cols, first.cols, one.nodes(), engine.simd());
  const Table between =
      sparse_product(second.tables(false)[ProxyLayer::kMean],
                     sparse_product(cols, first.tables(true)[ProxyLayer::kMean], engine), engine);
  for (int i = 0; i < one.nodes(); ++i) {
    const int own = std::min(Proxies::kOrder, first.rows.size() - first.rows.first(i));
    const int theirs = std::min(Proxies::kOrder, second.rows.size() - second.rows.first(i));
    const double* weights = first.rows.weights(i);
    for (int k = 0; k < theirs; ++k) {
      const double* line = between[second.rows.first(i) + k] + first.rows.first(i);
      sums[i] += second.rows.weights(i)[k] * std::inner_product(weights, weights + own, line, 0.0);
    }
    sums[i] -= own_cell_mean(one, i) * own_cell_mean(other, i);
  }
}

std::vector<double> interpolated_by_node(const LayerFit& one, const LayerFit& other,
                                         const Engine& engine) {
  std::vector<double> sums(one.nodes());
  if (one.family == Family::kWeighted) {
    add_weighted(one, other, engine, sums);
  } else {
    add_binary_rows(one, other, engine, sums);
    add_binary_rows(one.transposed(), other.transposed(), engine, sums);
  }
  return sums;
}

}  // namespace

std::vector<double> expected_by_node(const CellMeans& one, const CellMeans& other, bool turned,
                                     const Engine& engine) {
  const auto* own = dynamic_cast<const FitMeans*>(&one);
  const auto* theirs = dynamic_cast<const FitMeans*>(&other);
  if (own != nullptr && theirs != nullptr && engine.interpolates(one.nodes() > kMostTiledNodes)) {
    return interpolated_by_node(own->fit(), turned ? theirs->fit().transposed() : theirs->fit(),
                                engine);
  }
  std::vector<double> sums(one.nodes());
  engine.run(sums.size(), [&](std::size_t node) {
    for (const bool down : {false, true}) {
      const auto line = line_of_minima(one, other, turned, static_cast<int>(node), down);
      sums[node] += std::accumulate(line.begin(), line.end(), 0.0);
    }
  });
  return sums;
}

void expected_by_cell(const CellMeans& one, const CellMeans& other, bool turned,
                      const Engine& engine, double* cells) {
  engine.run(one.nodes(), [&](std::size_t node) {
    const auto line = line_of_minima(one, other, turned, static_cast<int>(node), false);
    std::copy(line.begin(), line.end(), cells + node * line.size());
  });
}

}  // namespace multirecip
