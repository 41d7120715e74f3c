// Sums over all cells of the product of two interpolated tables, in time that follows the nodes.
#ifndef MULTIRECIP_CORE_RESIDUAL_SMOOTH_SUMS_H
#define MULTIRECIP_CORE_RESIDUAL_SMOOTH_SUMS_H

#include <vector>

#include "core/residual/residual_layer.h"

namespace multirecip {

// For each node, the sum over its row and its column of the two layers' means multiplied. With
// `turned`, the second is transposed.
// Formula "many nodes" in vignette("method").
std::vector<double> mean_products(const ResidualLayer& one, const ResidualLayer& other, bool turned,
                                  const Engine& engine);

// The sum over all cells of their variances multiplied.
double variance_product(const ResidualLayer& one, const ResidualLayer& other, bool turned,
                        const Engine& engine);

}  // namespace multirecip

#endif
