#include "core/fit/standard_errors.h"

#include <numeric>

#include "core/fit/two_way.h"

namespace multirecip {

std::vector<double> clustered_variances(const FreeCells& cells, const Regression& problem,
                                        const RegressionFit& fit, const Engine& engine) {
  const int terms = static_cast<int>(problem.covariates.size());
  const int nodes = static_cast<int>(cells.place.row.size());
  // For one node, the scores of its dyads with the earlier nodes: a row for each term.
  Table scores(terms, nodes);
  std::vector<double> residual(nodes);
  std::vector<Cell> cell(nodes);
  std::vector<int> partner(nodes);
  std::vector<char> counted(nodes);
  Table meat(terms, terms);
  double dyads = 0;
  for (int node = 1; node < nodes && terms > 0; ++node) {
    engine.stop_if_asked();
    scores.fill(0);
    counted.assign(node, 0);
    for (const bool turned : {false, true}) {
      int found = 0;
      for (int other = 0; other < node; ++other) {
        const int i = cells.place.row[turned ? other : node];
        const int j = cells.place.col[turned ? node : other];
        if (i == kNone || j == kNone || cells.trials[i][j] == 0) continue;
        residual[found] = problem.response[i][j] - fit.mean[i][j];
        cell[found] = {i, j};
        partner[found++] = other;
        counted[other] = 1;
      }
      for (int k = 0; k < terms; ++k) {
        const Table& x = *problem.covariates[k];
        const Margins& explained = fit.explained[k];
        for (int c = 0; c < found; ++c) {
          const auto [i, j] = cell[c];
          scores[k][partner[c]] += residual[c] * (x[i][j] - explained.row[i] - explained.col[j]);
        }
      }
    }
    dyads += std::accumulate(counted.begin(), counted.end(), 0);
    for (int k = 0; k < terms; ++k) {
      for (int m = 0; m <= k; ++m) {
        meat[m][k] = meat[k][m] +=
            sum_of_products(scores[k], scores[m], padded(node), engine.simd());
      }
    }
  }
  std::vector<double> variances(terms);
  for (int k = 0; k < terms; ++k) {
    std::vector<double> bread(terms);
    bread[k] = 1;
    bread = fit.terms.solve(bread);
    for (int m = 0; m < terms; ++m) {
      variances[k] += bread[m] * std::inner_product(bread.begin(), bread.end(), meat[m], 0.0);
    }
    variances[k] *= dyads / (dyads - 1);
  }
  return variances;
}

}  // namespace multirecip
