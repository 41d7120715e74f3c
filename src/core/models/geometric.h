// The weighted configuration model: a cell is a geometric count with mean 1 / expm1(t).
// model.h says what each member is for.
#ifndef MULTIRECIP_CORE_MODELS_GEOMETRIC_H
#define MULTIRECIP_CORE_MODELS_GEOMETRIC_H

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/base/simd.h"
#include "core/models/quad.h"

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

  // Division is the slow step, so four cells share one. With s their sum and p the sum of their
  // products in twos, the sum of their squares is s^2 - 2p. Dividing into -1/2 lets both terms go
  // to one accumulator, and finish_minima() takes that factor out again.
  template <class Vec>
  MULTIRECIP_INLINE static void add_minima(const Quad& quad, const double* panel,
                                           Vec (&sums)[2][2]) {
    Vec product[2][2];
    Vec sum[2][2];
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) {
      const int half = k / 2;
      const int cell = 2 * half;
      const int v = k % 2;
      Vec u;
      Vec w;
      quad.load_other(u, panel, cell, v);
      quad.load_other(w, panel, cell + 1, v);
      u = u * quad.plus_one[cell] + quad.own[cell];
      w = w * quad.plus_one[cell + 1] + quad.own[cell + 1];
      product[v][half] = u * w;
      sum[v][half] = u + w;
    }
#pragma GCC unroll 2
    for (int v = 0; v < 2; ++v) {
      const Vec inverse = -0.5 / (product[v][0] * product[v][1]);
      const Vec twos = sum[v][0] * sum[v][1] + (product[v][0] + product[v][1]);
      const Vec all = (sum[v][0] * product[v][1] + sum[v][1] * product[v][0]) * inverse;
      sums[v][1] += twos * inverse;
      sums[v][0] += all;
      sums[v][1] += all * all;
    }
  }
  static void finish_minima(const double (&sums)[2], double& expected, double& variance) {
    const bool empty = -2 * sums[0] < kTraceOfZeros;
    expected = empty ? 0 : -2 * sums[0];
    variance = empty ? 0 : expected + 4 * sums[1];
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
