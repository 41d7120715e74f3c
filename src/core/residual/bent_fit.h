// A logistic regression that may bend. Any misfit that two layers share would look like coupling.
#ifndef MULTIRECIP_CORE_RESIDUAL_BENT_FIT_H
#define MULTIRECIP_CORE_RESIDUAL_BENT_FIT_H

#include "core/fit/regression.h"

namespace multirecip {

// Fits `problem`, and then again with a spline of the first fit's predictor and a spline surface in
// its row and column effects. `squares` is the sum of the squared scores.
// Formula "bent fit" in vignette("method").
RegressionFit fit_with_bends(Regression problem, double squares, const Engine& engine);

}  // namespace multirecip

#endif
