// The families of cells. Each is a struct of static members that describes one cell, t = a + b:
//
//   kBinary                   whether a cell stops at 1. If not, t must stay above 0
//   kDispersion               variance = mean * (1 + kDispersion * mean)
//   mean, variance, log_partition
//   link_chance, draw_weight  the chance of a link, and its weight if there is one
//   mean_of_minimum           of two independent cells. That minimum is of the same family
//   mixed_slope               its derivative in both cells' t, for the calibrated z
#ifndef MULTIRECIP_CORE_MODELS_MODEL_H
#define MULTIRECIP_CORE_MODELS_MODEL_H

#include "core/models/bernoulli.h"
#include "core/models/geometric.h"

namespace multirecip {

enum class Family { kBinary, kWeighted };

template <class Model>
double variance_at(double mean) {
  return mean * (1 + Model::kDispersion * mean);
}

template <class Function>
auto with_model(Family family, const Function& function) {
  return family == Family::kBinary ? function(Bernoulli{}) : function(Geometric{});
}

}  // namespace multirecip

#endif
