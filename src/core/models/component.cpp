#include "core/models/component.h"

#include <algorithm>
#include <map>

namespace multirecip {
namespace {

int least_open_column(const Component& component, const std::vector<Precise>& col, int row) {
  int least = kNone;
  for (int j = 0; j < component.cols(); ++j) {
    if ((least == kNone || col[j] < col[least]) && component.is_open(row, j)) least = j;
  }
  return least;
}

}  // namespace

std::vector<Component> components_by_key(const std::vector<long long>& row_key,
                                         const std::vector<long long>& col_key) {
  std::map<long long, Component> by_key;
  const int nodes = static_cast<int>(row_key.size());
  for (int node = 0; node < nodes; ++node) {
    if (col_key[node] >= 0) by_key[col_key[node]].col_node.push_back(node);
    if (row_key[node] < 0) continue;
    Component& component = by_key[row_key[node]];
    component.row_node.push_back(node);
    component.excluded.push_back(row_key[node] == col_key[node] ? component.cols() - 1 : kNone);
  }
  std::vector<Component> components;
  for (auto& entry : by_key) {
    Component& component = entry.second;
    const bool only_own_cell = component.cells() == 1 && component.excluded[0] != kNone;
    if (component.cells() > 0 && !only_own_cell) components.push_back(std::move(component));
  }
  return components;
}

void set_gauge(Parameters& parameters) {
  const Precise least = *std::min_element(parameters.col.begin(), parameters.col.end());
  for (Precise& value : parameters.row) value = value + least;
  for (Precise& value : parameters.col) value = value - least;
}

Cell lowest_cell(const Component& component, const Parameters& parameters) {
  const std::vector<Precise>& col = parameters.col;
  const int least = static_cast<int>(std::min_element(col.begin(), col.end()) - col.begin());
  int runner_up = kNone;
  for (int j = 0; j < component.cols(); ++j) {
    if (j != least && (runner_up == kNone || col[j] < col[runner_up])) runner_up = j;
  }
  Cell lowest;
  double lowest_t = 0;
  for (int i = 0; i < component.rows(); ++i) {
    int j = least;
    if (!component.is_open(i, j))
      j = component.mask != nullptr ? least_open_column(component, col, i) : runner_up;
    if (j == kNone) continue;
    const double t = exponent(parameters, i, j);
    if (lowest.row == kNone || t < lowest_t) {
      lowest = {i, j};
      lowest_t = t;
    }
  }
  return lowest;
}

}  // namespace multirecip
