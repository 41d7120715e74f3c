// What each node is expected to export of each layer, under a null model that keeps what every
// importer buys from each exporter, and what it buys of each layer.
#ifndef MULTIRECIP_CORE_APPS_ADVANTAGE_H
#define MULTIRECIP_CORE_APPS_ADVANTAGE_H

#include <vector>

#include "core/base/engine.h"
#include "core/graph/layer.h"

namespace multirecip {

// Tables of nodes by layers, with one layer after the other.
struct Exports {
  std::vector<double> expected;
  std::vector<double> variance;  // empty for the closed form
  std::vector<double> error;     // for each importer, its worst margin's, relative
};

std::vector<double> observed_exports(const std::vector<Layer>& layers);

// Each importer spreads every layer over its exporters in the same proportions.
Exports proportional_exports(const std::vector<Layer>& layers, const Engine& engine);

// Each importer's table of exporters by layers is fitted with geometric cells. Whatever rests on a
// fit that misses `tolerance` is NaN.
Exports entropy_exports(const std::vector<Layer>& layers, double tolerance, const Engine& engine);

}  // namespace multirecip

#endif
