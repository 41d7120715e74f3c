// Draws from any fitted layer, cell by cell.
#include <cmath>
#include <vector>

#include "core/base/simd.h"
#include "core/fit/fit_means.h"
#include "core/sample/draw_blocks.h"
#include "core/sample/sampling.h"

namespace multirecip {
namespace {

template <class Model>
Links draw_cells(const CellMeans& layer, bool directed, Random& random, const Engine& engine) {
  Links links;
  std::vector<double> means(padded(layer.nodes()));
  for (int i = 0; i < layer.nodes(); ++i) {
    engine.stop_if_asked();
    if (!layer.is_active(i, false)) continue;
    layer.write_line(i, false, means.data());
    for (int j = directed ? 0 : i + 1; j < layer.nodes(); ++j) {
      const double mean = means[j];
      if (mean == 0 || random.uniform() >= (Model::kBinary ? mean : mean / (1 + mean))) continue;
      links.add(i, j, Model::kBinary ? 1 : Model::draw_weight(std::log1p(1 / mean), random));
    }
  }
  return links;
}

}  // namespace

Links draw_layer(const CellMeans& layer, bool directed, Random& random, const Engine& engine) {
  if (engine.route() != Route::kGeneral) {
    if (const auto* whole = dynamic_cast<const FitMeans*>(&layer)) {
      return draw_layer(whole->fit(), directed, random, engine);
    }
    if (const AllowedMeans* blocks = as_block_fit(layer)) {
      return draw_blocks(*blocks, directed, random, engine);
    }
  }
  return with_model(layer.family(), [&](auto model) {
    return draw_cells<decltype(model)>(layer, directed, random, engine);
  });
}

}  // namespace multirecip
