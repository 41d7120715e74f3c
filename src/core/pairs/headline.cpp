#include "core/pairs/headline.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace multirecip {
namespace {

// Calls visit(place, first, second) for each pair of two different layers, all counted from 0.
template <class Visit>
void for_each_pair(const HeldPairs& pairs, const Engine& engine, const Visit& visit) {
  if (pairs.first != nullptr) {
    for (std::size_t k = 0; k < pairs.size; ++k) {
      if (pairs.first[k] != pairs.second[k]) visit(k, pairs.first[k] - 1, pairs.second[k] - 1);
    }
    return;
  }
  std::size_t place = 0;
  for (int second = 0; second < pairs.layers && place < pairs.size; ++second, ++place) {
    engine.stop_if_asked();
    for (int first = 0; first < second; ++first) visit(place++, first, second);
  }
}

// Bins in the order of the values, 16 to each power of two.
constexpr std::size_t kBins = 1 << 16;
std::size_t bin_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const std::size_t top = bits >> 48U;
  return top < kBins / 2 ? top + kBins / 2 : kBins - 1 - top;
}

// Of the finite values. One pass finds the bins of the middle, and only those are then held.
template <class Value>
double median(const HeldPairs& pairs, const Engine& engine, const Value& value_at) {
  std::size_t low = 0;
  std::size_t high = kBins - 1;
  std::size_t below = 0;
  std::size_t count = 0;
  if (pairs.size > kBins) {
    std::vector<std::size_t> in_bin(kBins);
    for_each_pair(pairs, engine, [&](std::size_t place, int first, int second) {
      const double value = value_at(place, first, second);
      if (!std::isfinite(value)) return;
      ++in_bin[bin_of(value)];
      ++count;
    });
    if (count == 0) return Headline::kMissing;
    while (below + in_bin[low] <= (count - 1) / 2) below += in_bin[low++];
    high = low;
    for (std::size_t up_to = below + in_bin[low]; up_to <= count / 2;) up_to += in_bin[++high];
  }
  std::vector<double> held;
  for_each_pair(pairs, engine, [&](std::size_t place, int first, int second) {
    const double value = value_at(place, first, second);
    if (std::isfinite(value) && bin_of(value) - low <= high - low) held.push_back(value);
  });
  if (held.empty()) return Headline::kMissing;
  count = std::max(count, held.size());
  const auto upper = held.begin() + static_cast<std::ptrdiff_t>(count / 2 - below);
  std::nth_element(held.begin(), upper, held.end());
  return count % 2 == 1 ? *upper : (*std::max_element(held.begin(), upper) + *upper) / 2;
}

double half_total(const HeldSums& sums, int first, int second) {
  return sums.half_total[first] + sums.half_total[second];
}

double excess(const HeldSums& sums, std::size_t place, int first, int second) {
  const bool fitted = sums.converged[first] != 0 && sums.converged[second] != 0;
  return fitted ? sums.overlap[place] - sums.expected[place] : Headline::kMissing;
}

double rescaled(const HeldSums& sums, std::size_t place, int first, int second) {
  return excess(sums, place, first, second) /
         (half_total(sums, first, second) - sums.expected[place]);
}

void count_z(const HeldSums& sums, const HeldPairs& pairs, const Engine& engine, Headline& out) {
  for_each_pair(pairs, engine, [&](std::size_t place, int first, int second) {
    const double z = excess(sums, place, first, second) / std::sqrt(sums.variance[place]);
    const bool known = std::isfinite(z);
    ++out.pairs;
    out.z_above += known && z > 2 ? 1 : 0;
    out.z_below += known && z < -2 ? 1 : 0;
    out.z_missing += known ? 0 : 1;
    const double value = rescaled(sums, place, first, second);
    if (!std::isfinite(value) || value <= out.best_rescaled) return;
    out.best_rescaled = value;
    out.best_z = known ? z : Headline::kMissing;
    out.best_place = static_cast<double>(place + 1);
  });
}

}  // namespace

std::vector<Headline> headlines(const std::vector<HeldSums>& kinds, const HeldPairs& pairs,
                                const Engine& engine) {
  std::vector<Headline> result(kinds.size());
  engine.run(kinds.size(), [&](std::size_t k) {
    const HeldSums& sums = kinds[k];
    Headline own;
    count_z(sums, pairs, engine, own);
    own.median_observed = median(pairs, engine, [&](std::size_t place, int first, int second) {
      return sums.overlap[place] / half_total(sums, first, second);
    });
    own.median_rescaled = median(pairs, engine, [&](std::size_t place, int first, int second) {
      return rescaled(sums, place, first, second);
    });
    result[k] = own;
  });
  return result;
}

}  // namespace multirecip
