// A geometric cell's mean is the sum of exp(-k t) over all k >= 1, and its variance that of
// k exp(-k t). Each term factors into a row's part and a column's, since t = a + b.
//
// A few dozen terms stand in for that endless sum. Their rates are a smooth function of k that
// starts as k and then grows by a third a step, and their weights are its slope. Where t is large
// the first terms alone count, and they are exact. Where it is small, both sums equal one integral,
// for which even steps in the logarithm converge geometrically.
// For every t >= kLeastExponent, mean and variance are within kSeriesError of the truth,
// relatively.
#ifndef MULTIRECIP_CORE_APPROX_SERIES_H
#define MULTIRECIP_CORE_APPROX_SERIES_H

#include <array>
#include <cmath>

#include "core/base/vector_exp.h"

namespace multirecip {

constexpr double kSeriesError = 4e-13;
constexpr double kLeastExponent = 1e-17;

struct SeriesTerm {
  double rate;
  double weight;  // in the mean. In the variance it is weight * rate

  // Of a row or a column. Past kReach the term is below a quarter of kSeriesError in every cell of
  // that line, and counts as 0.
  static constexpr double kReach = 36;
  bool reaches(double parameter) const { return (rate - 1) * parameter < kReach; }

  // From parameters, in place. An infinite one gives 0.
  template <class Vec>
  MULTIRECIP_INLINE void to_factors(Vec& values) const {
    const Vec zero = {};
    Vec factors = values * -rate;
    exponentiate(factors);
    values = values * (rate - 1) < zero + kReach ? factors : zero;
  }
};

constexpr int kSeriesTerms = 160;

// Formula "series" in vignette("method").
inline const std::array<SeriesTerm, kSeriesTerms>& series_terms() {
  static const std::array<SeriesTerm, kSeriesTerms> terms = [] {
    // The step sets the error, which falls as exp(-pi^2 / step). The other three shape the onset of
    // growth, as early as a search found it could come without adding to that error.
    constexpr double kStep = 0.28;
    constexpr double kDelay = 5;
    constexpr double kOnset = 12;
    constexpr double kSharpness = 0.32;
    std::array<SeriesTerm, kSeriesTerms> made{};
    for (int k = 1; k <= kSeriesTerms; ++k) {
      const double brake = std::exp(kSharpness * (kOnset - k));
      const double growth = std::exp(kStep * (k - kDelay) - brake);
      made[k - 1] = {k + growth, 1 + growth * (kStep + kSharpness * brake)};
    }
    return made;
  }();
  return terms;
}

}  // namespace multirecip

#endif
