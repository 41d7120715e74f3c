// The weighted configuration model: a cell is a geometric count with mean 1 / expm1(t).
// model.h says what each member is for.
#ifndef MULTIRECIP_CORE_MODELS_GEOMETRIC_H
#define MULTIRECIP_CORE_MODELS_GEOMETRIC_H

#include <algorithm>
#include <cmath>

#include "core/base/random.h"

namespace multirecip {

// Formula "cell" in vignette("method").
struct Geometric {
  static constexpr bool kBinary = false;
  static constexpr double kDispersion = 1;

  static double mean(double t) { return 1 / std::expm1(t); }
  static double variance(double t) {
    const double mu = mean(t);
    return mu * (1 + mu);
  }
  static double log_partition(double t) { return std::log1p(mean(t)); }

  static double link_chance(double t) { return std::exp(-t); }

  // One uniform draw has too few digits to reach every whole number under a huge mean. The
  // quotient and the remainder of a geometric count are independent, so each gets its own.
  static double draw_weight(double t, Random& random) {
    constexpr double kBase = 1 << 20;
    if (t * kBase > 1) return 1 + std::floor(random.exponential() / t);
    const double quotient = std::floor(random.exponential() / (t * kBase));
    const double remainder = -std::log1p(random.uniform() * std::expm1(-t * kBase)) / t;
    return 1 + quotient * kBase + std::min(std::floor(remainder), kBase - 1);
  }

  static double mean_of_minimum(double mean, double other) {
    return mean * other / (1 + mean + other);
  }
  static double mixed_slope(double mean, double other) {
    const double e = mean_of_minimum(mean, other);
    return e * (1 + e) * (1 + 2 * e);
  }
};

}  // namespace multirecip

#endif
