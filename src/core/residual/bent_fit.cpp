#include "core/residual/bent_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/residual/splines.h"

namespace multirecip {
namespace {

constexpr int kSurfacePieces = 3;
// The information beyond each outer knot, where the splines are straight.
constexpr double kTail = 0.02;
// A bend of three in log odds costs as much as one standard error, so it takes few cells to move
// one, and none can run away.
constexpr double kBendRidge = 0.1;
// Up to here a misfit of 0.05 in log odds moves a statistic by about 0.1.
constexpr double kPlainSharpness = 50;
// Each spline takes a table. Only covariates or a mask make one so large.
constexpr double kMostFineCells = 1e6;

Table as_row(const std::vector<double>& values) {
  Table row(1, static_cast<int>(values.size()));
  std::copy(values.begin(), values.end(), row[0]);
  return row;
}

double information_of(const RegressionFit& fit) {
  return std::accumulate(fit.variance_sums.row.begin(), fit.variance_sums.row.end(), 0.0);
}

// A shared misfit of e in log odds moves a statistic by about e^2 times the sharpness, which grows
// with the nodes and falls with the noise. So the splines of a sharp layer are up to twice as fine.
double fineness_of(const Regression& problem, const RegressionFit& fit, double squares) {
  double variance_squares = 0;
  for (int i = 0; i < fit.mean.rows(); ++i) {
    for (int j = 0; j < fit.mean.stride(); ++j) {
      const double mean = fit.mean[i][j];
      squares += mean * (problem.trials[i][j] * mean - 2 * problem.response[i][j]);
      variance_squares += fit.variance[i][j] * mean * (1 - mean);
    }
  }
  const double sharpness =
      std::sqrt(variance_squares) * information_of(fit) / std::max(squares, 1e-9);
  const double cells = static_cast<double>(fit.mean.rows()) * fit.mean.stride();
  const double affordable = std::sqrt(kMostFineCells / cells);
  return std::clamp(std::min(std::cbrt(sharpness / kPlainSharpness), affordable), 1.0, 2.0);
}

// Splines that add up to a constant or to the predictor itself are left out: the fit has those.
std::vector<Table> bends_of(const RegressionFit& fit, double fineness, Simd simd) {
  const auto basis = [&](const Table& points, const Table& information, double pieces) {
    return spline_basis(points, information, static_cast<int>(pieces * fineness),
                        kTail / std::pow(fineness, 3), simd);
  };
  // A larger layer can afford a finer curve.
  std::vector<Table> curve =
      basis(fit.predictor, fit.variance, std::clamp(std::cbrt(information_of(fit)), 4.0, 8.0));
  std::vector<Table> bends;
  for (std::size_t k = 1; k + 1 < curve.size(); ++k) bends.push_back(std::move(curve[k]));
  const Margins& effects = fit.coefficients.effects;
  // Centred, since a shift from the rows to the columns must not move the knots.
  const auto side = [&](std::vector<double> effect, const std::vector<double>& variance) {
    const double centre = std::inner_product(effect.begin(), effect.end(), variance.begin(), 0.0) /
                          std::accumulate(variance.begin(), variance.end(), 0.0);
    for (double& value : effect) value -= centre;
    return basis(as_row(effect), as_row(variance), kSurfacePieces);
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

RegressionFit fit_with_bends(Regression problem, double squares, const Engine& engine) {
  RegressionFit plain = regress(problem, engine);
  if (!(plain.convergence.error <= problem.tolerance)) return plain;
  const double fineness = fineness_of(problem, plain, squares);
  const std::vector<Table> bends = bends_of(plain, fineness, engine.simd());
  for (const Table& bend : bends) {
    problem.covariates.push_back(&bend);
    problem.ridge.push_back(kBendRidge / std::pow(fineness, 3));
  }
  return regress(problem, engine, &plain.coefficients);
}

}  // namespace multirecip
