#include "core/graph/merge_layers.h"

#include "core/graph/runs.h"

namespace multirecip {
namespace {

Links merge_dense(const std::vector<Layer>& layers) {
  const int nodes = layers.front().nodes;
  const std::size_t stride = nodes;
  std::vector<double> cells(stride * stride);
  for (const Layer& layer : layers) {
    for (int k = 0; k < layer.size; ++k) {
      cells[(layer.from[k] - 1) * stride + (layer.to[k] - 1)] += layer.weight[k];
    }
  }
  Links merged;
  const double* cell = cells.data();
  for (int row = 0; row < nodes; ++row) {
    for (int col = 0; col < nodes; ++col, ++cell) {
      if (*cell > 0) merged.add(row, col, *cell);
    }
  }
  return merged;
}

Links merge_sparse(const std::vector<Layer>& layers, std::size_t size) {
  std::vector<Run> rows;
  rows.reserve(size);
  for (const Layer& layer : layers) {
    for (int k = 0; k < layer.size; ++k) {
      rows.push_back({pack(layer.from[k], layer.to[k], false), layer.weight[k], 0, 1});
    }
  }
  std::vector<Run> scratch;
  sort_runs(rows.data(), rows.data() + size, layers.front().nodes, scratch);
  Links merged;
  for (std::size_t k = 0; k < size; ++k) {
    if (k > 0 && rows[k].key == rows[k - 1].key) {
      merged.weight.back() += rows[k].weight;
    } else {
      merged.add(source_of(rows[k].key) - 1, target_of(rows[k].key) - 1, rows[k].weight);
    }
  }
  return merged;
}

}  // namespace

Links merge_layers(const std::vector<Layer>& layers) {
  std::size_t size = 0;
  for (const Layer& layer : layers) size += layer.size;
  const double nodes = layers.front().nodes;
  // Whole numbers below 2^53 add exactly, so both ways give the same sums.
  return nodes * nodes <= 4.0 * static_cast<double>(size) ? merge_dense(layers)
                                                          : merge_sparse(layers, size);
}

}  // namespace multirecip
