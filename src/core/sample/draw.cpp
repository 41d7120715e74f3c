#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/sample/sampling.h"

namespace multirecip {
namespace {

// Walks down columns whose chances only fall. The last chance worked out bounds those to come, so
// the walk can jump to the next candidate under that bound, and thin it to its own chance.
template <class Model, class Keep>
void draw_free_cells(const LayerFit& fit, int row, const int* cols, std::ptrdiff_t count,
                     Random& random, const Keep& keep) {
  constexpr double kWorthJumping = 0.15;
  double bound = 1;
  for (std::ptrdiff_t k = 0; k < count; ++k) {
    double threshold = random.uniform();
    if (bound < kWorthJumping) {
      const double jump = std::floor(std::log(threshold) / std::log1p(-bound));
      if (!(jump >= 0 && jump < static_cast<double>(count - k))) return;
      k += static_cast<std::ptrdiff_t>(jump);
      threshold = random.uniform() * bound;
    }
    if (cols[k] == row || threshold >= bound) continue;
    const double t = exponent(fit.parameters, row, cols[k]);
    bound = Model::link_chance(t);
    if (threshold < bound) keep(cols[k], Model::draw_weight(t, random));
  }
}

template <class Model>
Links draw(const LayerFit& fit, bool directed, Random& random, const Engine& engine) {
  const std::vector<int>& level = fit.levels.col;
  std::vector<int> cols(fit.nodes());
  std::iota(cols.begin(), cols.end(), 0);
  // Equal nodes can differ by rounding, which must not decide their order, and with it the draw.
  const auto rank = [&](int j) {
    return std::pair(level[j], std::round(fit.parameters.col[j].high * 0x1p30));
  };
  std::stable_sort(cols.begin(), cols.end(), [&](int x, int y) { return rank(x) < rank(y); });
  Links links;
  std::vector<std::pair<int, double>> drawn;
  for (int i = 0; i < fit.nodes(); ++i) {
    engine.stop_if_asked();
    const int own = fit.levels.row[i];
    const auto below = [&](int limit) {
      return std::partition_point(cols.begin(), cols.end(),
                                  [&](int j) { return level[j] < limit; }) -
             cols.begin();
    };
    const auto keep = [&](int j, double weight) {
      if (directed ? j != i : j > i) drawn.emplace_back(j, weight);
    };
    drawn.clear();
    const std::ptrdiff_t first_free = below(own);
    for (std::ptrdiff_t k = 0; Model::kBinary && k < first_free; ++k) keep(cols[k], 1);
    draw_free_cells<Model>(fit, i, cols.data() + first_free, below(own + 1) - first_free, random,
                           keep);
    std::sort(drawn.begin(), drawn.end());
    for (const auto& [j, weight] : drawn) links.add(i, j, weight);
  }
  return links;
}

}  // namespace

Links draw_layer(const LayerFit& fit, bool directed, Random& random, const Engine& engine) {
  return with_model(
      fit.family, [&](auto model) { return draw<decltype(model)>(fit, directed, random, engine); });
}

}  // namespace multirecip
