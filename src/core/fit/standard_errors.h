// Standard errors of a regression's coefficients that hold whatever the cells' variances, and
// however the two cells of a dyad go together.
#ifndef MULTIRECIP_CORE_FIT_STANDARD_ERRORS_H
#define MULTIRECIP_CORE_FIT_STANDARD_ERRORS_H

#include <vector>

#include "core/fit/free_cells.h"

namespace multirecip {

// The sandwich, times G / (G - 1) for its G dyads. One for each covariate of the `problem`.
// Formula "clustered errors" in vignette("method").
std::vector<double> clustered_variances(const FreeCells& cells, const Regression& problem,
                                        const RegressionFit& fit, const Engine& engine);

}  // namespace multirecip

#endif
