// Adds layers together.
#ifndef MULTIRECIP_CORE_GRAPH_MERGE_LAYERS_H
#define MULTIRECIP_CORE_GRAPH_MERGE_LAYERS_H

#include <vector>

#include "core/graph/layer.h"

namespace multirecip {

// The sum of one or more layers on the same nodes.
Links merge_layers(const std::vector<Layer>& layers);

}  // namespace multirecip

#endif
