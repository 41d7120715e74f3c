// The exponential of a vector, to about one unit in the last place. The standard one takes a
// number at a time.
#ifndef MULTIRECIP_CORE_BASE_VECTOR_EXP_H
#define MULTIRECIP_CORE_BASE_VECTOR_EXP_H

#include <cstring>

#include "core/base/simd.h"

namespace multirecip {

// Sets x to exp(x), or with kLessOne to expm1(x). Arguments are held within +-700, so that exp(x)
// is finite and above zero.
template <bool kLessOne = false, class Vec>
MULTIRECIP_INLINE inline void exponentiate(Vec& x) {
  constexpr double kReach = 700;
  constexpr double kInverseLog2 = 1.4426950408889634;
  constexpr double kLog2High = 0.693147180369123816490;
  constexpr double kLog2Low = 1.90821492927058770002e-10;
  // Adding it rounds to a whole number, and leaves that plus the exponent's bias in the low bits.
  constexpr double kRounder = 0x1.8p52 + 1023;
  constexpr double kSeries[] = {1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880,
                                1.0 / 40320,     1.0 / 5040,     1.0 / 720,     1.0 / 120,
                                1.0 / 24,        1.0 / 6,        1.0 / 2,       1.0};
  const Vec zero = {};
  x = x > zero + kReach ? zero + kReach : x;
  x = x < zero - kReach ? zero - kReach : x;
  const Vec rounded = x * kInverseLog2 + kRounder;
  const Vec doublings = rounded - kRounder;
  const Vec rest = (x - doublings * kLog2High) - doublings * kLog2Low;
  Vec sum = zero + 1.0 / 6227020800;
#pragma GCC unroll 12
  for (const double term : kSeries) sum = sum * rest + term;
  decltype(x < zero) bits;
  std::memcpy(&bits, &rounded, sizeof(Vec));
  bits = (bits & 0x7ff) << 52;
  std::memcpy(&x, &bits, sizeof(Vec));
  x = kLessOne ? x * (sum * rest) + (x - 1.0) : x * (sum * rest + 1.0);
}

}  // namespace multirecip

#endif
