// A fit of the configuration models, as any fitted layer. The fast paths look through to the fit.
#ifndef MULTIRECIP_CORE_FIT_FIT_MEANS_H
#define MULTIRECIP_CORE_FIT_FIT_MEANS_H

#include <utility>

#include "core/fit/layer_fit.h"
#include "core/models/cell_means.h"

namespace multirecip {

class FitMeans final : public CellMeans {
 public:
  explicit FitMeans(LayerFit fit) : fit_(std::move(fit)) {}

  Family family() const override { return fit_.family; }
  int nodes() const override { return fit_.nodes(); }
  double mean(int row, int col) const override { return fit_.mean(row, col); }
  const LayerFit& fit() const { return fit_; }

 private:
  LayerFit fit_;
};

}  // namespace multirecip

#endif
