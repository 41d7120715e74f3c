#include "core/residual/smooth_sums.h"

#include <numeric>

namespace multirecip {
namespace {

// A table between classes, transposed, with the places of the nodes on its two sides.
struct Smooth {
  Table by_column;
  const std::vector<Place>& rows;
  const std::vector<Place>& cols;

  Smooth(const ResidualLayer& layer, bool turned, bool of_variance)
      : rows(turned ? layer.cols : layer.rows), cols(turned ? layer.rows : layer.cols) {
    const Table& means = layer.means;
    by_column =
        turned ? Table(padded(means.rows()), means.stride()) : Table(means.stride(), means.rows());
    for (int r = 0; r < means.rows(); ++r) {
      for (int c = 0; c < means.stride(); ++c) {
        const double value = means[r][c] * (of_variance ? 1 - means[r][c] : 1);
        by_column[turned ? r : c][turned ? c : r] = value;
      }
    }
  }

  double own_cell(std::size_t node) const { return interpolate(by_column, cols[node], rows[node]); }
};

std::vector<double> row_products(const Smooth& one, const Smooth& other, const Engine& engine) {
  // How much of the columns falls on each class of the other layer together with each of this one.
  Table joint(other.by_column.rows(), one.by_column.rows());
  for (std::size_t j = 0; j < one.cols.size(); ++j) {
    const Place& own = one.cols[j];
    const Place& theirs = other.cols[j];
    for (const int up : {0, 1}) {
      const double weight = up == 1 ? theirs.share : 1 - theirs.share;
      joint[theirs.lower + up][own.lower] += weight * (1 - own.share);
      joint[theirs.lower + up][own.lower + 1] += weight * own.share;
    }
  }
  const Table products =
      crossprod(one.by_column, crossprod(joint, other.by_column, engine), engine);
  std::vector<double> sums(one.rows.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    sums[i] =
        interpolate(products, one.rows[i], other.rows[i]) - one.own_cell(i) * other.own_cell(i);
  }
  return sums;
}

}  // namespace

std::vector<double> mean_products(const ResidualLayer& one, const ResidualLayer& other, bool turned,
                                  const Engine& engine) {
  std::vector<double> sums = row_products({one, false, false}, {other, turned, false}, engine);
  const std::vector<double> by_col =
      row_products({one, true, false}, {other, !turned, false}, engine);
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += by_col[k];
  return sums;
}

double variance_product(const ResidualLayer& one, const ResidualLayer& other, bool turned,
                        const Engine& engine) {
  const std::vector<double> sums = row_products({one, false, true}, {other, turned, true}, engine);
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace multirecip
