// Sums of a function of t over the cells of a component, in time and memory that follow its nodes.
#ifndef MULTIRECIP_CORE_APPROX_INTERPOLATED_COMPONENT_H
#define MULTIRECIP_CORE_APPROX_INTERPOLATED_COMPONENT_H

#include <optional>
#include <vector>

#include "core/approx/proxies.h"
#include "core/models/component.h"

namespace multirecip {

using CellFunction = double (*)(double t);

// The proxies cover whole rows, and each node's own cell is taken off afterwards. Where t must be
// positive, the own cell can be undefined or swamp the rest only for the node with the least
// column and the node with the least row, so those two rows are summed cell by cell.
class InterpolatedComponent {
 public:
  struct Values {
    Table between_proxies;
    Table exact_rows;
    std::vector<double> own_cell;
  };

  InterpolatedComponent(const Component& component, Parameters parameters, bool positive,
                        Simd simd);

  Values evaluate(CellFunction function) const;

  // The component's table of values times a vector, and its transpose times a vector.
  void times(const Values& values, const std::vector<double>& by_col,
             std::vector<double>& by_row) const;
  void transposed_times(const Values& values, const std::vector<double>& by_row,
                        std::vector<double>& by_col) const;

  Margins margins(const Values& values) const;
  double total(CellFunction function) const;

 private:
  double choose_exact_rows();

  const Component& component_;
  Parameters parameters_;
  std::vector<int> exact_rows_;
  std::vector<int> row_group_;
  std::optional<Proxies> row_proxies_;
  std::optional<Proxies> col_proxies_;
};

}  // namespace multirecip

#endif
