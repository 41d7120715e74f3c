// A component is a set of rows and columns whose cells are all free, but for at most one in each
// row and column: the node's own. A mask may close more. Its parameters give t = row[i] + col[j].
#ifndef MULTIRECIP_CORE_MODELS_COMPONENT_H
#define MULTIRECIP_CORE_MODELS_COMPONENT_H

#include <vector>

#include "core/base/precise.h"
#include "core/graph/allowed.h"

namespace multirecip {

constexpr int kNone = -1;

template <class Value>
struct RowsAndCols {
  std::vector<Value> row;
  std::vector<Value> col;
};

using Margins = RowsAndCols<double>;
using Parameters = RowsAndCols<Precise>;

struct Component {
  std::vector<int> row_node;
  std::vector<int> col_node;
  std::vector<int> excluded;  // for each row, its node's own column or kNone
  const Allowed* mask = nullptr;

  int rows() const { return static_cast<int>(row_node.size()); }
  int cols() const { return static_cast<int>(col_node.size()); }
  double cells() const { return static_cast<double>(rows()) * cols(); }
  bool is_open(int row, int col) const {
    return mask != nullptr ? (*mask)(row_node[row], col_node[col]) : col != excluded[row];
  }
};

// One component for each key that both a row and a column have. Negative keys belong to none.
std::vector<Component> components_by_key(const std::vector<long long>& row_key,
                                         const std::vector<long long>& col_key);

// Shifts the parameters, keeping every t, so that the least column has 0. Where all t are
// positive, all rows then are too, but for that column's own: the hub.
void set_gauge(Parameters& parameters);

struct Cell {
  int row = kNone;
  int col = kNone;
};

// The cell with the least t, if the component has any cell.
Cell lowest_cell(const Component& component, const Parameters& parameters);

inline double exponent(const Parameters& parameters, int row, int col) {
  return (parameters.row[row] + parameters.col[col]).high;
}

}  // namespace multirecip

#endif
