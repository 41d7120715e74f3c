// A sum of two doubles. A hub's parameter cancels against the others' to 15 digits and more,
// so parameters are added in about 32.
#ifndef MULTIRECIP_CORE_BASE_PRECISE_H
#define MULTIRECIP_CORE_BASE_PRECISE_H

namespace multirecip {

struct Precise {
  double high = 0;
  double low = 0;
};

inline Precise exact_sum(double x, double y) {
  const double sum = x + y;
  const double from_y = sum - x;
  return {sum, (x - (sum - from_y)) + (y - from_y)};
}

inline Precise operator+(const Precise& x, const Precise& y) {
  const Precise highs = exact_sum(x.high, y.high);
  return exact_sum(highs.high, highs.low + (x.low + y.low));
}

inline Precise operator-(const Precise& x, const Precise& y) {
  return x + Precise{-y.high, -y.low};
}

inline bool operator<(const Precise& x, const Precise& y) {
  return x.high < y.high || (x.high == y.high && x.low < y.low);
}

// Exact when `factor` is a power of two, as step sizes are.
inline Precise scaled(const Precise& x, double factor) { return {x.high * factor, x.low * factor}; }

}  // namespace multirecip

#endif
