// Expected overlaps and their variances.
#include <optional>

#include "core/pairs/coded_layer.h"
#include "core/pairs/interpolated_moments.h"
#include "core/pairs/pair_sums.h"
#include "core/pairs/tile_kernel.h"

namespace multirecip {
namespace {

template <class Model>
class ExpectedCells {
 public:
  ExpectedCells(const std::vector<LayerFit>& fits, const Engine& engine) : layers_(fits.size()) {
    engine.run(fits.size(), [&](std::size_t k) { layers_[k].emplace(fits[k], engine.simd()); });
  }

  CellRange cells(int layer, int /*node*/, bool turned) const {
    const std::vector<int>& active = layers_[layer]->active(!turned);
    return {active.data(), active.data() + active.size()};
  }

  bool is_active(int layer, int node, bool turned) const {
    return layers_[layer]->is_active(node, turned);
  }

  void write(int layer, int node, bool turned, double* codes) const {
    layers_[layer]->write(node, turned, codes);
  }

 private:
  std::vector<std::optional<CodedLayer<Model>>> layers_;
};

}  // namespace

PairSums moments(const std::vector<LayerFit>& fits, const PairList& pairs, const Engine& engine) {
  const int nodes = fits.front().nodes();
  if (engine.interpolates(nodes > kMostTiledNodes))
    return interpolated_moments(fits, pairs, engine);
  return with_model(fits.front().family, [&](auto model) {
    using Model = decltype(model);
    return sum_tiles<Model>(ExpectedCells<Model>(fits, engine), nodes, pairs, engine);
  });
}

}  // namespace multirecip
