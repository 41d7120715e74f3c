// The binary configuration model: a cell is a link with probability 1 / (1 + exp(t)).
// model.h says what each member is for.
#ifndef MULTIRECIP_CORE_MODELS_BERNOULLI_H
#define MULTIRECIP_CORE_MODELS_BERNOULLI_H

#include <algorithm>
#include <cmath>

#include "core/base/random.h"

namespace multirecip {

// Formula "cell" in vignette("method").
struct Bernoulli {
  static constexpr bool kBinary = true;
  static constexpr double kDispersion = -1;

  static double mean(double t) { return 1 / (1 + std::exp(t)); }
  static double variance(double t) { return mean(t) * mean(-t); }
  static double log_partition(double t) {
    return std::max(-t, 0.0) + std::log1p(std::exp(-std::abs(t)));
  }

  static double link_chance(double t) { return mean(t); }
  static double draw_weight(double /*t*/, Random& /*random*/) { return 1; }

  static double mean_of_minimum(double mean, double other) { return mean * other; }
  static double mixed_slope(double mean, double other) {
    return mean * (1 - mean) * other * (1 - other);
  }
};

}  // namespace multirecip

#endif
