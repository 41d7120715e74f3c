#include "core/base/table.h"

namespace multirecip {
namespace {

// Four rows by two vectors of the product stay in registers.
template <class Vec>
MULTIRECIP_INLINE inline void multiply_corner(const Table& left, const Table& right, int row,
                                              int col, Table& product) {
  constexpr int kRows = 4;
  Vec near[kRows] = {};
  Vec far[kRows] = {};
  for (int k = 0; k < left.rows(); ++k) {
    Vec first;
    Vec second;
    load(first, right[k] + col);
    load(second, right[k] + col + kWidth<Vec>);
    const double* factors = left[k] + row;
#pragma GCC unroll 4
    for (int r = 0; r < kRows; ++r) {
      near[r] += first * factors[r];
      far[r] += second * factors[r];
    }
  }
#pragma GCC unroll 4
  for (int r = 0; r < kRows; ++r) {
    store(product[row + r] + col, near[r]);
    store(product[row + r] + col + kWidth<Vec>, far[r]);
  }
}

}  // namespace

Table crossprod(const Table& left, const Table& right, const Engine& engine) {
  Table product(left.stride(), right.stride());
  for (int band = 0; band < left.stride(); band += kLanes) {
    engine.stop_if_asked();
    vectorised(engine.simd(), [&](auto build) MULTIRECIP_INLINE {
      using Vec = typename decltype(build)::Vec;
      for (int row = band; row < band + kLanes; row += 4) {
        for (int col = 0; col < right.stride(); col += 2 * kWidth<Vec>) {
          multiply_corner<Vec>(left, right, row, col, product);
        }
      }
    });
  }
  return product;
}

void add_scaled(double* to, const double* from, double factor, int first, int end, Simd simd) {
  vectorised(simd, [=](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    double* const out = to;
    const double* const in = from;
    const double times = factor;
    for (int j = first / kLanes * kLanes, last = end; j < last; j += kWidth<Vec>) {
      Vec values;
      load(values, in + j);
      add_to(out + j, values * times);
    }
  });
}

}  // namespace multirecip
