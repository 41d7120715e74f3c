// Gives the kernels any fitted layer as CodedLayer gives them a fit of the configuration models.
#ifndef MULTIRECIP_CORE_PAIRS_CODED_MEANS_H
#define MULTIRECIP_CORE_PAIRS_CODED_MEANS_H

#include <algorithm>
#include <vector>

#include "core/models/cell_means.h"
#include "core/pairs/cell_code.h"

namespace multirecip {

template <class Model>
class CodedMeans {
 public:
  CodedMeans(const CellMeans& means, Simd /*simd*/) : means_(means), nodes_(means.nodes()) {
    for (const bool turned : {false, true}) {
      for (int node = 0; node < nodes_; ++node) {
        if (is_active(node, turned)) active_[turned].push_back(node);
      }
    }
  }

  bool is_active(int node, bool turned) const { return means_.is_active(node, turned); }
  const std::vector<int>& active(bool turned) const { return active_[turned]; }

  void write(int node, bool turned, double* codes, int first = 0) const {
    means_.write_line(node, turned, codes);
    for (int k = first; k < nodes_; ++k) codes[k] = CellCode<Model>::of_mean(codes[k]);
    std::fill(codes + nodes_, codes + padded(nodes_ + 1), CellCode<Model>::kZero);
  }

 private:
  const CellMeans& means_;
  int nodes_;
  std::vector<int> active_[2];
};

}  // namespace multirecip

#endif
