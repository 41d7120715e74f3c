// The small system for a regression's coefficients, once the effects are taken out.
#ifndef MULTIRECIP_CORE_FIT_TERM_SYSTEM_H
#define MULTIRECIP_CORE_FIT_TERM_SYSTEM_H

#include <vector>

#include "core/base/table.h"

namespace multirecip {

// Cholesky's method, passing over each term that the earlier ones leave no more than its `floor`.
class TermSystem {
 public:
  TermSystem() = default;
  // Reads the lower triangle of `gram`.
  TermSystem(Table gram, const std::vector<double>& floor);

  const std::vector<bool>& passed_over() const { return passed_over_; }

  // Terms that were passed over get 0.
  std::vector<double> solve(std::vector<double> values) const;

 private:
  Table factor_;
  std::vector<bool> passed_over_;
};

}  // namespace multirecip

#endif
