// The machine's arithmetic limit on one core: independent multiply-adds in 256-bit registers.
#include <Rcpp.h>

#include <chrono>

using Vec = double __attribute__((vector_size(32)));

__attribute__((target("avx2,fma"))) double multiply_add(long rounds, double factor) {
  Vec sums[12];
  for (int k = 0; k < 12; ++k) sums[k] = Vec{1, 2, 3, 4} * (factor + k);
  for (long round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Vec& sum : sums) sum = sum * factor + factor;
  }
  double total = 0;
  for (const Vec& sum : sums) total += sum[0] + sum[1] + sum[2] + sum[3];
  return total;
}

// Operations on one double a second, a multiply-add counting as one.
// [[Rcpp::export]]
double operations_per_second(double factor = 0.5) {
  const long rounds = 100000000;
  const auto start = std::chrono::steady_clock::now();
  const double total = multiply_add(rounds, factor);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return total > 0 ? 48.0 * rounds / taken.count() : 0;
}
