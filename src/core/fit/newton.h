// Damped Newton steps to the maximum-likelihood parameters of one component.
#ifndef MULTIRECIP_CORE_FIT_NEWTON_H
#define MULTIRECIP_CORE_FIT_NEWTON_H

#include <vector>

#include "core/base/engine.h"
#include "core/models/component.h"
#include "core/models/model.h"

namespace multirecip {

// A way to sum over a component's cells and to solve with its Fisher matrix.
class NewtonSystem {
 public:
  virtual ~NewtonSystem() = default;

  // Expected less observed margins.
  virtual Margins residuals(const Parameters& parameters) = 0;

  // The Newton step from the parameters that residuals() last saw.
  virtual Parameters step(const Margins& residuals) = 0;
};

struct Convergence {
  int iterations = 0;
  double error = 0;  // the worst margin's, relative
};

struct ComponentProblem {
  const Component& component;
  const Margins& target;
  Family family;
  const Engine& engine;
};

// The largest residual, relative to its margin.
double worst_error(const Margins& residuals, const Margins& target);

// How fast the log-likelihood rises along `step`.
double gain_rate(const Margins& residuals, const Parameters& step);

// Improves `parameters` until the margins hold to rounding, or nothing more is gained.
// With `to_the_end` it also waits for the steps to vanish.
Convergence newton(const ComponentProblem& problem, NewtonSystem& system, bool to_the_end,
                   Parameters& parameters);

}  // namespace multirecip

#endif
