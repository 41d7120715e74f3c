// Draws from a fit whose allowed cells are blocks, in time that follows the nodes and the links.
#ifndef MULTIRECIP_CORE_SAMPLE_DRAW_BLOCKS_H
#define MULTIRECIP_CORE_SAMPLE_DRAW_BLOCKS_H

#include "core/base/random.h"
#include "core/fit/allowed_means.h"

namespace multirecip {

Links draw_blocks(const AllowedMeans& layer, bool directed, Random& random, const Engine& engine);

}  // namespace multirecip

#endif
