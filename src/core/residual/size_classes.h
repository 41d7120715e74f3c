// Rows, or columns, with nearly the same margin are fitted as one class. A node's own means are
// then interpolated between the two classes on either side of its margin, which gives it exactly
// that margin. So a fit takes the same small table for any number of nodes.
#ifndef MULTIRECIP_CORE_RESIDUAL_SIZE_CLASSES_H
#define MULTIRECIP_CORE_RESIDUAL_SIZE_CLASSES_H

#include <vector>

#include "core/base/table.h"
#include "core/graph/layer.h"

namespace multirecip {

// Between the class `lower` and the next, which gets `share`.
struct Place {
  int lower = 0;
  double share = 0;
  double inverse_variance = 0;  // of the node's margin, once it is fitted
};

// A node with no free cell belongs to one more class, number size().
struct SizeClasses {
  std::vector<int> of_node;
  std::vector<Place> places;
  std::vector<int> level;  // by class, as are the members
  std::vector<double> members;

  int size() const { return static_cast<int>(level.size()); }
};

// `links` are those in free cells, in units of `unit`. `levels` are this side's, and `other_levels`
// the other's. With `singly`, each node is a class.
// Formula "bent fit" in vignette("method").
SizeClasses classify(const Neighbours& links, double unit, const std::vector<int>& levels,
                     const std::vector<int>& other_levels, bool singly);

// Interpolation cuts corners, and alike in every layer, which would pass for coupling. This moves
// the `means` between classes so that, once interpolated, they average to what they were.
// Formula "bent fit" in vignette("method").
void undo_smoothing(Table& means, const SizeClasses& rows, const SizeClasses& cols);

}  // namespace multirecip

#endif
