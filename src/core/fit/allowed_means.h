// A fit of the configuration models to some cells only, as any fitted layer.
#ifndef MULTIRECIP_CORE_FIT_ALLOWED_MEANS_H
#define MULTIRECIP_CORE_FIT_ALLOWED_MEANS_H

#include <memory>
#include <utility>
#include <vector>

#include "core/fit/layer_fit.h"
#include "core/models/cell_means.h"

namespace multirecip {

class AllowedMeans final : public CellMeans {
 public:
  AllowedMeans(LayerFit fit, std::shared_ptr<const Allowed> allowed)
      : fit_(std::move(fit)), allowed_(std::move(allowed)) {}

  Family family() const override { return fit_.family; }
  int nodes() const override { return fit_.nodes(); }
  double mean(int row, int col) const override {
    return (*allowed_)(row, col) ? fit_.mean(row, col) : 0;
  }
  const LayerFit& fit() const { return fit_; }
  const Allowed& allowed() const { return *allowed_; }

  // A plain fit on these `nodes` that has one group's cells, and leaves all others empty. The fast
  // routes know nothing of groups, and take such parts.
  LayerFit part(const std::vector<int>& nodes, int group) const;

 private:
  LayerFit fit_;
  std::shared_ptr<const Allowed> allowed_;
};

// Null unless the layer is such a fit, and its cells are blocks.
const AllowedMeans* as_block_fit(const CellMeans& layer);

}  // namespace multirecip

#endif
