#include "core/residual/bent_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/residual/splines.h"

namespace multirecip {
namespace {

constexpr int kSurfacePieces = 3;
// A bend of three in log odds costs as much as one standard error, so it takes few cells to move
// one, and none can run away.
constexpr double kBendRidge = 0.1;

Table as_row(const std::vector<double>& values) {
  Table row(1, static_cast<int>(values.size()));
  std::copy(values.begin(), values.end(), row[0]);
  return row;
}

// A larger layer shows a smaller misfit, and can afford a finer curve.
int curve_pieces(const RegressionFit& fit) {
  const std::vector<double>& by_row = fit.variance_sums.row;
  const double information = std::accumulate(by_row.begin(), by_row.end(), 0.0);
  return static_cast<int>(std::clamp(std::cbrt(information), 4.0, 8.0));
}

// Splines that add up to a constant or to the predictor itself are left out: the fit has those.
std::vector<Table> bends_of(const RegressionFit& fit, Simd simd) {
  std::vector<Table> curve = spline_basis(fit.predictor, fit.variance, curve_pieces(fit), simd);
  std::vector<Table> bends;
  for (std::size_t k = 1; k + 1 < curve.size(); ++k) bends.push_back(std::move(curve[k]));
  const Margins& effects = fit.coefficients.effects;
  // Centred, since a shift from the rows to the columns must not move the knots.
  const auto side = [&](std::vector<double> effect, const std::vector<double>& variance) {
    const double centre = std::inner_product(effect.begin(), effect.end(), variance.begin(), 0.0) /
                          std::accumulate(variance.begin(), variance.end(), 0.0);
    for (double& value : effect) value -= centre;
    return spline_basis(as_row(effect), as_row(variance), kSurfacePieces, simd);
  };
  const std::vector<Table> by_row = side(effects.row, fit.variance_sums.row);
  const std::vector<Table> by_col = side(effects.col, fit.variance_sums.col);
  for (std::size_t r = 1; r < by_row.size(); ++r) {
    for (std::size_t c = 1; c < by_col.size(); ++c) {
      Table& surface = bends.emplace_back(fit.mean.rows(), fit.mean.stride());
      for (int i = 0; i < surface.rows(); ++i) {
        add_scaled(surface[i], by_col[c][0], by_row[r][0][i], 0, surface.stride(), simd);
      }
    }
  }
  return bends;
}

}  // namespace

RegressionFit fit_with_bends(Regression problem, const Engine& engine) {
  RegressionFit plain = regress(problem, engine);
  if (!(plain.convergence.error <= problem.tolerance)) return plain;
  const std::vector<Table> bends = bends_of(plain, engine.simd());
  for (const Table& bend : bends) {
    problem.covariates.push_back(&bend);
    problem.ridge.push_back(kBendRidge);
  }
  return regress(problem, engine, &plain.coefficients);
}

}  // namespace multirecip
