// Weighted least squares on row and column effects, by conjugate gradients.
#ifndef MULTIRECIP_CORE_FIT_TWO_WAY_H
#define MULTIRECIP_CORE_FIT_TWO_WAY_H

#include <vector>

#include "core/base/table.h"
#include "core/models/component.h"

namespace multirecip {

// `size` is padded.
template <class Vec>
MULTIRECIP_INLINE inline double sum_of_products(const double* one, const double* other, int size) {
  Vec sum = {};
  for (int j = 0; j < size; j += kWidth<Vec>) {
    Vec x;
    Vec y;
    load(x, one + j);
    load(y, other + j);
    sum += x * y;
  }
  return total(sum);
}

double sum_of_products(const double* one, const double* other, int size, Simd simd);

double largest_size(const std::vector<double>& values);

// Zeros for each row and each padded column of `table`.
Margins zero_margins(const Table& table);

Margins margins_of(const Table& table, Simd simd);

// The sums of `one` times `other`, cell by cell, over each row and each padded column.
Margins product_margins(const Table& one, const Table& other, Simd simd);

class TwoWay {
 public:
  // `weights` must outlive it. `sums` are their margins.
  TwoWay(const Table& weights, const Margins& sums, const Engine& engine);

  // Improves `effects` until their weighted margins miss `target` by at most `accuracy` of its
  // size.
  void solve(const Margins& target, double accuracy, Margins& effects) const;

 private:
  // Solves the rows' equations given the columns, and sums the rows' effects down each column.
  void settle_rows(const double* row_target, const std::vector<double>& col,
                   std::vector<double>& row, std::vector<double>& col_sums) const;

  const Table& weights_;
  const Engine& engine_;
  std::vector<double> col_sum_;
  Margins inverse_sum_;
};

}  // namespace multirecip

#endif
