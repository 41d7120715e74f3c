// A layer's residuals on the dyads of one node, in both directions.
#ifndef MULTIRECIP_CORE_RESIDUAL_DYAD_LINE_H
#define MULTIRECIP_CORE_RESIDUAL_DYAD_LINE_H

#include <vector>

#include "core/residual/residual_layer.h"

namespace multirecip {

// Formula "residuals" in vignette("method").
class DyadLine {
 public:
  // Each has room for padded(nodes + 1) values. The pairs are forward and backward.
  struct Room {
    double* residual[2];
    double* mean[2];
    double* inflation[2];
    double* scratch;
  };

  explicit DyadLine(const Room& room) : room_(room) {}
  explicit DyadLine(int nodes)
      : own_(7, nodes + 1),
        room_{{own_[0], own_[1]}, {own_[2], own_[3]}, {own_[4], own_[5]}, own_[6]} {}

  // The dyads with all nodes from `first` on, each at its partner's number. The node's own place
  // and the padding on both sides have no residual.
  void fill(const ResidualLayer& layer, int node, int first, Simd simd);

  // The dyads with these partners, which ascend and include every link to a node above `node`.
  void fill(const ResidualLayer& layer, int node, const std::vector<int>& partners, Simd simd);

  // From the node, or `backward` to it.
  const double* residual(bool backward) const { return room_.residual[backward]; }
  const double* mean(bool backward) const { return room_.mean[backward]; }

  // About (1 - leverage)^(-1/4). Fitting shrinks a residual, and this gives its share back.
  const double* inflation(bool backward) const { return room_.inflation[backward]; }

 private:
  void finish(int begin, int end, Simd simd);

  Table own_;
  Room room_;
};

}  // namespace multirecip

#endif
