// The null models. Each is a struct of static members that describes one cell, t = a + b:
//
//   kBinary                   whether a cell stops at 1. If not, t must stay above 0
//   kDispersion               variance = mean * (1 + kDispersion * mean)
//   mean, variance, log_partition
//   row_offset, col_term      1 / mean = row_offset(a) + exp(a) * col_term(b)
//   start                     a first guess at one parameter
//   link_chance, draw_weight  the chance of a link, and its weight if there is one
//   encode, decode            the form in which the kernels hold a cell; kCodeOfZero if empty
//   add_minima, finish_minima mean and variance of the minimum, summed a Quad at a time
//   slopes, mixed_slope       derivatives of that mean, for the calibrated z
#ifndef MULTIRECIP_CORE_MODELS_MODEL_H
#define MULTIRECIP_CORE_MODELS_MODEL_H

#include "core/models/bernoulli.h"
#include "core/models/geometric.h"

namespace multirecip {

enum class Family { kBinary, kWeighted };

template <class Function>
auto with_model(Family family, const Function& function) {
  return family == Family::kBinary ? function(Bernoulli{}) : function(Geometric{});
}

}  // namespace multirecip

#endif
