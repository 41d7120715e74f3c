// Undirected layers inside a directed multiplex, which holds each of their links both ways.
#ifndef MULTIRECIP_CORE_GRAPH_SYMMETRY_H
#define MULTIRECIP_CORE_GRAPH_SYMMETRY_H

#include "core/graph/layer.h"

namespace multirecip {

// Whether every link is returned with the same weight. Stops at the first that is not.
bool is_symmetric(const Layer& layer);

// The links of a symmetric layer that have from < to.
Links one_way(const Layer& layer);

// From a layer that holds each link once.
Links both_ways(const Layer& layer);

// The view lasts as long as `links`.
Layer view_of(const Links& links, int nodes, bool directed);

}  // namespace multirecip

#endif
