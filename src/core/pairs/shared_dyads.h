// An undirected layer's one cell for a dyad meets both of a directed layer's, so the two minima
// rise and fall together, which the sum of their variances leaves out.
#ifndef MULTIRECIP_CORE_PAIRS_SHARED_DYADS_H
#define MULTIRECIP_CORE_PAIRS_SHARED_DYADS_H

#include "core/base/engine.h"
#include "core/models/cell_means.h"

namespace multirecip {

// The sum over i != j of Cov(min(U_ij, D_ij), min(U_ij, D_ji)), the same for both measures.
// It shares its work out through the engine, so no task may call it.
// Formula "shared dyads" in vignette("method").
double shared_dyad_variance(const CellMeans& undirected, const CellMeans& directed,
                            const Engine& engine);

}  // namespace multirecip

#endif
