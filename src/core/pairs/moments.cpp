// Expected overlaps and their variances: the choice of route.
#include <optional>

#include "core/fit/fit_means.h"
#include "core/pairs/binary_moments.h"
#include "core/pairs/block_moments.h"
#include "core/pairs/coded_layer.h"
#include "core/pairs/coded_means.h"
#include "core/pairs/interpolated_moments.h"
#include "core/pairs/pair_sums.h"
#include "core/pairs/series_moments.h"
#include "core/pairs/tile_kernel.h"

namespace multirecip {
namespace {

template <class Coded>
class ExpectedCells {
 public:
  template <class Layers>
  ExpectedCells(const Layers& layers, const Engine& engine) : layers_(layers.size()) {
    engine.run(layers.size(),
               [&](std::size_t k) { layers_[k].emplace(*layers[k], engine.simd()); });
  }

  const std::vector<std::optional<Coded>>& layers() const { return layers_; }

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
  std::vector<std::optional<Coded>> layers_;
};

// Empty unless all layers are fits of the configuration models.
std::vector<const LayerFit*> fits_behind(const FittedLayers& layers) {
  std::vector<const LayerFit*> fits;
  for (const auto& layer : layers) {
    const auto* known = dynamic_cast<const FitMeans*>(layer.get());
    if (known == nullptr) return {};
    fits.push_back(&known->fit());
  }
  return fits;
}

// Sums cell by cell what a fast route has left unsettled.
template <class Model, class Cells>
void settle(const Cells& cells, int nodes, const PairList& pairs, const Engine& engine,
            PairSums<Moments>& result) {
  for (const bool turned : {false, true}) {
    Untouched<Moments>& sums = result.of(turned);
    std::vector<std::size_t> places;
    PairList left{{}, {}, {!turned, turned}, pairs.directed};
    for (std::size_t k = 0; k < sums.size(); ++k) {
      if (!is_unsettled(sums[k])) continue;
      places.push_back(k);
      left.first.push_back(pairs.first[k]);
      left.second.push_back(pairs.second[k]);
    }
    if (places.empty()) continue;
    const PairSums<Moments> direct = sum_tiles<CellCode<Model>>(cells, nodes, left, engine);
    for (std::size_t k = 0; k < places.size(); ++k) sums[places[k]] = direct.of(turned)[k];
  }
}

// `fits` are those behind the cells, or none.
template <class Model, class Coded>
PairSums<Moments> sum_cells(const ExpectedCells<Coded>& cells,
                            const std::vector<const LayerFit*>& fits, int nodes,
                            const PairList& pairs, const Engine& engine) {
  if (engine.route() == Route::kDirect || (!Model::kBinary && fits.empty())) {
    return sum_tiles<CellCode<Model>>(cells, nodes, pairs, engine);
  }
  PairSums<Moments> result =
      Model::kBinary ? binary_moments(MeansAndSquares<Coded>(cells.layers(), nodes, pairs.directed,
                                                             engine.simd()),
                                      pairs, engine)
                     : series_moments(fits, pairs, engine);
  settle<Model>(cells, nodes, pairs, engine, result);
  return result;
}

}  // namespace

PairSums<Moments> moments(const FittedLayers& layers, const PairList& pairs, const Engine& engine) {
  if (engine.route() == Route::kGeneral) return general_moments(layers, pairs, engine);
  if (as_block_fit(*layers.front()) != nullptr) return block_moments(layers, pairs, engine);
  const int nodes = layers.front()->nodes();
  const std::vector<const LayerFit*> fits = fits_behind(layers);
  if (!fits.empty() && engine.interpolates(nodes > kMostTiledNodes)) {
    return interpolated_moments(fits, pairs, engine);
  }
  return with_model(layers.front()->family(), [&](auto model) {
    using Model = decltype(model);
    const auto sum = [&](const auto& cells) {
      return sum_cells<Model>(cells, fits, nodes, pairs, engine);
    };
    return fits.empty() ? sum(ExpectedCells<CodedMeans<Model>>(layers, engine))
                        : sum(ExpectedCells<CodedLayer<Model>>(fits, engine));
  });
}

}  // namespace multirecip
