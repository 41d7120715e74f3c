// A stream of random numbers for each layer, so that draws do not depend on the threads.
// It is Blackman and Vigna's xoshiro256++: the standard library's generators are several times
// slower, and its distributions differ between platforms.
#ifndef MULTIRECIP_CORE_BASE_RANDOM_H
#define MULTIRECIP_CORE_BASE_RANDOM_H

#include <array>
#include <cmath>
#include <cstdint>

namespace multirecip {

class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t stream) {
    const std::uint64_t key = scrambled(scrambled(seed) + stream);
    for (std::uint64_t k = 0; k < 4; ++k) state_[k] = scrambled(key + k);
  }

  std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = rotated(a + d, 23) + a;
    const std::uint64_t mixed = b ^ d;
    state_ = {a ^ mixed, a ^ b ^ c, a ^ c ^ (b << 17U), rotated(mixed, 45)};
    return result;
  }

  // Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

  double exponential() { return -std::log(uniform()); }

  // Each of 0 to count - 1 with exactly the same chance, by Lemire's multiplication.
  std::uint64_t below(std::uint64_t count) {
    __extension__ using Product = unsigned __int128;
    for (;;) {
      const Product product = Product{bits()} * count;
      const auto fraction = static_cast<std::uint64_t>(product);
      if (fraction >= count || fraction >= -count % count) {
        return static_cast<std::uint64_t>(product >> 64U);
      }
    }
  }

 private:
  static std::uint64_t rotated(std::uint64_t x, unsigned by) { return x << by | x >> (64 - by); }

  // SplitMix64's output for a counter.
  static std::uint64_t scrambled(std::uint64_t counter) {
    std::uint64_t x = (counter + 1) * 0x9E3779B97F4A7C15;
    x = (x ^ x >> 30U) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27U) * 0x94D049BB133111EB;
    return x ^ x >> 31U;
  }

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace multirecip

#endif
