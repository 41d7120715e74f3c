// The weighted configuration model: a cell is a geometric count with mean 1 / expm1(t).
// model.h says what each member is for.
#ifndef MULTIRECIP_CORE_GEOMETRIC_H
#define MULTIRECIP_CORE_GEOMETRIC_H

#include <algorithm>
#include <cmath>

#include "core/random.h"
#include "core/simd.h"

namespace multirecip {

struct Geometric {
  static constexpr bool kBinary = false;
  static constexpr double kDispersion = 1;

  static double mean(double t) { return 1 / std::expm1(t); }
  static double variance(double t) {
    const double mu = mean(t);
    return mu * (1 + mu);
  }
  static double log_partition(double t) { return std::log1p(mean(t)); }
  static double row_offset(double a) { return std::expm1(a); }
  static double col_term(double b) { return std::expm1(b); }

  static double start(double margin, double cells, double all_margins, double /*all_cells*/) {
    return std::log1p(std::min(cells, std::sqrt(all_margins)) / margin);
  }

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

  // The kernels hold a cell as u = 1 / mean, so that a minimum has mean 1 / (u + u' + uu').
  // An empty cell gets a finite u: small enough to multiply up, too large to leave a trace.
  static constexpr double kCodeOfZero = 1e45;
  static constexpr double kTraceOfZeros = 1e-36;
  template <class Vec>
  MULTIRECIP_INLINE static void encode(Vec& /*inverse_mean*/) {}
  static double decode(double code) { return code < kCodeOfZero ? 1 / code : 0; }

  // Division is the slow step, so four cells share one. Sums of squares come from
  // e^2 + f^2 = (e + f)^2 - 2ef.
  template <class Vec>
  MULTIRECIP_INLINE static void add_minima(const double (&own)[4], const double (&plus_one)[4],
                                           const Vec (&other)[4], Vec (&sums)[3]) {
    const Vec u0 = other[0] * plus_one[0] + own[0];
    const Vec u1 = other[1] * plus_one[1] + own[1];
    const Vec u2 = other[2] * plus_one[2] + own[2];
    const Vec u3 = other[3] * plus_one[3] + own[3];
    const Vec u01 = u0 * u1;
    const Vec u23 = u2 * u3;
    const Vec inverse = 1.0 / (u01 * u23);
    const Vec product01 = inverse * u23;
    const Vec product23 = inverse * u01;
    const Vec sum01 = (u0 + u1) * product01;
    const Vec sum23 = (u2 + u3) * product23;
    sums[0] += sum01 + sum23;
    sums[1] += sum01 * sum01;
    sums[1] += sum23 * sum23;
    sums[2] += product01 + product23;
  }
  static void finish_minima(const double (&sums)[3], double& expected, double& variance) {
    const bool empty = sums[0] < kTraceOfZeros;
    expected = empty ? 0 : sums[0];
    variance = empty ? 0 : sums[0] + (sums[1] - 2 * sums[2]);
  }

  template <class Vec>
  MULTIRECIP_INLINE static void slopes(double own, double leverage, const Vec (&other)[2],
                                       Vec (&slope)[2], Vec (&curvature)[2]) {
    const Vec u[2] = {other[0] * (1 + own) + own, other[1] * (1 + own) + own};
    const Vec inverse = 1.0 / (u[0] * u[1]);
#pragma GCC unroll 2
    for (int k = 0; k < 2; ++k) {
      const Vec e = inverse * u[1 - k];
      slope[k] = e * e + e;
      curvature[k] += slope[k] * (e * (2 * leverage) + leverage);
    }
  }
  static double mixed_slope(double mean, double other) {
    const double e = mean * other / (1 + mean + other);
    return e * (1 + e) * (1 + 2 * e);
  }
};

}  // namespace multirecip

#endif
