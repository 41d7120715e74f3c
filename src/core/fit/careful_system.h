// The slow, sure system for components that mix huge and tiny cells: margins are summed in double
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
  explicit CarefulSystem(const ComponentProblem& problem)
      : problem_(problem), variance_(problem.component.rows(), problem.component.cols()) {}

  Margins residuals(const Parameters& parameters) override {
    const Component& component = problem_.component;
    Margins result{std::vector<double>(component.rows()), std::vector<double>(component.cols())};
    std::vector<Precise> col_sum(component.cols());
    for (int i = 0; i < component.rows(); ++i) {
      problem_.engine.stop_if_asked();
      Precise row_sum;
      for (int j = 0; j < component.cols(); ++j) {
        if (!component.is_open(i, j)) continue;
        const double t = exponent(parameters, i, j);
        const Precise mean{Model::mean(t)};
        variance_[i][j] = Model::variance(t);
        row_sum = row_sum + mean;
        col_sum[j] = col_sum[j] + mean;
      }
      result.row[i] = (row_sum - Precise{problem_.target.row[i]}).high;
    }
    for (int j = 0; j < component.cols(); ++j) {
      result.col[j] = (col_sum[j] - Precise{problem_.target.col[j]}).high;
    }
    return result;
  }

  Parameters step(const Margins& residuals) override {
    return FisherFactor(variance_, problem_.component.cols(), problem_.engine).solve(residuals);
  }

 private:
  ComponentProblem problem_;
  Table variance_;
};

}  // namespace multirecip

#endif
