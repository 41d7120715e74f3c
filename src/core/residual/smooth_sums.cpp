#include "core/residual/smooth_sums.h"

#include <numeric>

#include "core/pairs/proxy_layer.h"

namespace multirecip {
namespace {

// A table between classes, perhaps transposed, with the places of the nodes on its two sides.
struct Smooth {
  Table values;
  const std::vector<Place>& rows;
  const std::vector<Place>& cols;

  Smooth(const ResidualLayer& layer, bool turned, bool of_variance)
      : rows(turned ? layer.cols : layer.rows), cols(turned ? layer.rows : layer.cols) {
    const Table& means = layer.means;
    values =
        turned ? Table(means.stride(), means.rows()) : Table(padded(means.rows()), means.stride());
    for (int r = 0; r < means.rows(); ++r) {
      for (int c = 0; c < means.stride(); ++c) {
        if (means[r][c] == 0) continue;
        values[turned ? c : r][turned ? r : c] = means[r][c] * (of_variance ? 1 - means[r][c] : 1);
      }
    }
  }

  double own_cell(std::size_t node) const { return interpolate(values, rows[node], cols[node]); }
};

// For each node i, the sum over j of out[i, j] * back[j, i].
std::vector<double> round_trips(const Smooth& out, const Smooth& back, const Engine& engine) {
  // How much of the nodes j falls on each class of one table together with each of the other.
  Table joint(out.values.stride(), back.values.rows());
  for (std::size_t j = 0; j < out.cols.size(); ++j) {
    const Place& own = out.cols[j];
    const Place& theirs = back.rows[j];
    for (const int up : {0, 1}) {
      const double weight = up == 1 ? own.share : 1 - own.share;
      joint[own.lower + up][theirs.lower] += weight * (1 - theirs.share);
      joint[own.lower + up][theirs.lower + 1] += weight * theirs.share;
    }
  }
  const Table products =
      sparse_product(out.values, sparse_product(joint, back.values, engine), engine);
  std::vector<double> sums(out.rows.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    sums[i] = interpolate(products, out.rows[i], back.cols[i]) - out.own_cell(i) * back.own_cell(i);
  }
  return sums;
}

}  // namespace

std::vector<double> mean_products(const ResidualLayer& one, const ResidualLayer& other, bool turned,
                                  const Engine& engine) {
  std::vector<double> sums = round_trips({one, false, false}, {other, !turned, false}, engine);
  const std::vector<double> by_col =
      round_trips({one, true, false}, {other, turned, false}, engine);
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += by_col[k];
  return sums;
}

double variance_product(const ResidualLayer& one, const ResidualLayer& other, bool turned,
                        const Engine& engine) {
  const std::vector<double> sums = round_trips({one, false, true}, {other, !turned, true}, engine);
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace multirecip
