// Newton steps by conjugate gradients, which need only products with the cells' variances.
#ifndef MULTIRECIP_CORE_FIT_ITERATIVE_SYSTEM_H
#define MULTIRECIP_CORE_FIT_ITERATIVE_SYSTEM_H

#include <memory>
#include <vector>

#include "core/fit/newton.h"

namespace multirecip {

class IterativeSystem : public NewtonSystem {
 public:
  explicit IterativeSystem(const ComponentProblem& problem) : problem_(problem) {}

  Parameters step(const Margins& residuals) final;

 protected:
  // With V the variances, solves the rows' equations for a given step of the columns:
  // row_step = (row_residual - V col_step) / variance_.row, and col_effect = V' row_step.
  // An empty `col_step` is all zeros.
  virtual void solve_rows(const std::vector<double>& row_residual,
                          const std::vector<double>& col_step, std::vector<double>& row_step,
                          std::vector<double>& col_effect) = 0;

  ComponentProblem problem_;
  Margins variance_;  // residuals() leaves the sums of V here

 private:
  Parameters solve(const Margins& residuals);
};

std::unique_ptr<NewtonSystem> dense_system(const ComponentProblem& problem);
std::unique_ptr<NewtonSystem> interpolated_system(const ComponentProblem& problem);

}  // namespace multirecip

#endif
