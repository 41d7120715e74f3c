// The slow, sure system for blocks that mix huge and tiny cells: margins are summed in double
// length, so that the tiny cells still show in them, and steps come from a direct factor.
#ifndef MULTIRECIP_CORE_FIT_CAREFUL_SYSTEM_H
#define MULTIRECIP_CORE_FIT_CAREFUL_SYSTEM_H

#include <vector>

#include "core/fit/fisher_factor.h"
#include "core/fit/newton.h"

namespace multirecip {

template <class Model>
class CarefulSystem : public NewtonSystem {
 public:
  explicit CarefulSystem(const BlockProblem& problem)
      : problem_(problem), variance_(problem.block.rows(), problem.block.cols()) {}

  Margins residuals(const Parameters& parameters) override {
    const Block& block = problem_.block;
    Margins result{std::vector<double>(block.rows()), std::vector<double>(block.cols())};
    std::vector<Precise> col_sum(block.cols());
    for (int i = 0; i < block.rows(); ++i) {
      problem_.engine.stop_if_asked();
      Precise row_sum;
      for (int j = 0; j < block.cols(); ++j) {
        if (!block.is_open(i, j)) continue;
        const double t = exponent(parameters, i, j);
        const Precise mean{Model::mean(t)};
        variance_[i][j] = Model::variance(t);
        row_sum = row_sum + mean;
        col_sum[j] = col_sum[j] + mean;
      }
      result.row[i] = (row_sum - Precise{problem_.target.row[i]}).high;
    }
    for (int j = 0; j < block.cols(); ++j) {
      result.col[j] = (col_sum[j] - Precise{problem_.target.col[j]}).high;
    }
    return result;
  }

  Parameters step(const Margins& residuals) override {
    return FisherFactor(variance_, problem_.block.cols(), problem_.engine).solve(residuals);
  }

 private:
  BlockProblem problem_;
  Table variance_;
};

}  // namespace multirecip

#endif
