// The few figures that a printed coupling shows of all its pairs of two different layers.
// They follow pair_values() in R, which would need a dozen copies of each vector to give them.
#ifndef MULTIRECIP_CORE_PAIRS_HEADLINE_H
#define MULTIRECIP_CORE_PAIRS_HEADLINE_H

#include <cstddef>
#include <limits>
#include <vector>

#include "core/base/engine.h"

namespace multirecip {

// Views of one type and measure.
struct HeldSums {
  const double* overlap;  // these three by pair
  const double* expected;
  const double* variance;
  const double* half_total;  // these two by layer
  const int* converged;
};

// Layers count from 1. Without lists, all pairs of `layers`, column by column.
struct HeldPairs {
  int layers = 0;
  std::size_t size = 0;
  const int* first = nullptr;
  const int* second = nullptr;
};

// NaN where no pair has a value.
struct Headline {
  static constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
  double median_observed = kMissing;
  double median_rescaled = kMissing;
  double best_rescaled = kMissing;
  double best_z = kMissing;
  double best_place = kMissing;  // from 1
  int pairs = 0;
  int z_above = 0;  // 2
  int z_below = 0;  // -2
  int z_missing = 0;
};

std::vector<Headline> headlines(const std::vector<HeldSums>& kinds, const HeldPairs& pairs,
                                const Engine& engine);

}  // namespace multirecip

#endif
