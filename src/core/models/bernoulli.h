// The binary configuration model: a cell is a link with probability 1 / (1 + exp(t)).
// model.h says what each member is for.
#ifndef MULTIRECIP_CORE_MODELS_BERNOULLI_H
#define MULTIRECIP_CORE_MODELS_BERNOULLI_H

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/base/simd.h"
#include "core/models/quad.h"

namespace multirecip {

struct Bernoulli {
  static constexpr bool kBinary = true;
  static constexpr double kDispersion = -1;

  static double mean(double t) { return 1 / (1 + std::exp(t)); }
  static double variance(double t) { return mean(t) * mean(-t); }
  static double log_partition(double t) {
    return std::max(-t, 0.0) + std::log1p(std::exp(-std::abs(t)));
  }
  static double row_offset(double /*a*/) { return 1; }
  static double col_term(double b) { return std::exp(b); }

  static double start(double margin, double cells, double all_margins, double all_cells) {
    return std::log(cells / margin - 1) - std::log(all_cells / all_margins - 1) / 2;
  }

  static double link_chance(double t) { return mean(t); }
  static double draw_weight(double /*t*/, Random& /*random*/) { return 1; }

  // The kernels hold a cell as its mean.
  static constexpr double kCodeOfZero = 0;
  template <class Vec>
  MULTIRECIP_INLINE static void encode(Vec& inverse_mean) {
    inverse_mean = 1.0 / inverse_mean;
  }
  static double decode(double code) { return code; }

  template <class Vec>
  MULTIRECIP_INLINE static void add_minima(const Quad& quad, const double* panel,
                                           Vec (&sums)[2][2]) {
#pragma GCC unroll 2
    for (int v = 0; v < 2; ++v) {
      Vec e[4];
#pragma GCC unroll 4
      for (int cell = 0; cell < 4; ++cell) {
        quad.load_other(e[cell], panel, cell, v);
        e[cell] *= quad.own[cell];
      }
      sums[v][0] += (e[0] + e[1]) + (e[2] + e[3]);
      sums[v][1] += (e[0] * e[0] + e[1] * e[1]) + (e[2] * e[2] + e[3] * e[3]);
    }
  }
  static void finish_minima(const double (&sums)[2], double& expected, double& variance) {
    expected = sums[0];
    variance = std::max(sums[0] - sums[1], 0.0);
  }

  template <class Vec>
  MULTIRECIP_INLINE static void slopes(double own, double leverage, const Vec (&other)[2],
                                       Vec (&slope)[2], Vec (&curvature)[2]) {
    const double own_variance = own - own * own;
    const double skew = leverage * (1 - 2 * own);
#pragma GCC unroll 2
    for (int k = 0; k < 2; ++k) {
      slope[k] = other[k] * own_variance;
      curvature[k] += slope[k] * skew;
    }
  }
  static double mixed_slope(double mean, double other) {
    return mean * (1 - mean) * other * (1 - other);
  }
};

}  // namespace multirecip

#endif
