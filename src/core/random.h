// A stream of random numbers for each layer, so that draws do not depend on the threads.
// The standard fixes this generator's output, but not its distributions', so they are not used.
#ifndef MULTIRECIP_CORE_RANDOM_H
#define MULTIRECIP_CORE_RANDOM_H

#include <cmath>
#include <cstdint>
#include <random>

namespace multirecip {

class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) : generator_(seed + stream * kOddStride) {}

  std::uint64_t bits() { return generator_(); }

  // Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

  double exponential() { return -std::log(uniform()); }

  // Each of 0 to count - 1 with exactly the same chance.
  std::uint64_t below(std::uint64_t count) {
    const std::uint64_t mask = ~std::uint64_t{0} >> __builtin_clzll((count - 1) | 1U);
    std::uint64_t value = bits() & mask;
    while (value >= count) value = bits() & mask;
    return value;
  }

 private:
  static constexpr std::uint64_t kOddStride = 0x9E3779B97F4A7C15;
  std::mt19937_64 generator_;
};

}  // namespace multirecip

#endif
