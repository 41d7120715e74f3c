#include "core/graph/layer.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <numeric>

#include "core/base/require.h"

namespace multirecip {
namespace {

// The links are sorted by source already.
Neighbours outgoing(const Layer& layer) {
  Neighbours result{std::vector<int>(layer.nodes + 1),
                    {layer.to, layer.to + layer.size},
                    {layer.weight, layer.weight + layer.size}};
  for (int& partner : result.partner) --partner;
  const int* const end = layer.from + layer.size;
  for (const int* run = layer.from; run != end;) {
    const int node = *run;
    run = std::find_if(run, end, [=](int from) { return from != node; });
    result.start[node] = static_cast<int>(run - layer.from);
  }
  for (int i = 0; i < layer.nodes; ++i)
    result.start[i + 1] = std::max(result.start[i], result.start[i + 1]);
  return result;
}

std::uint64_t flag(bool condition) { return static_cast<std::uint64_t>(condition); }

// Zero for a whole number from 1 to 2^53. Its bits tell that faster than rounding does.
std::uint64_t weight_faults(double weight) {
  constexpr std::uint64_t kFractionBits = 52;
  constexpr std::uint64_t kOne = std::uint64_t{1023} << kFractionBits;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &weight, sizeof bits);
  const std::uint64_t above_one = bits - kOne;
  const std::uint64_t exponent = (above_one >> kFractionBits) % 64;
  return flag(above_one > std::uint64_t{53} << kFractionBits) | bits << (64 - kFractionBits)
                                                                     << exponent;
}

}  // namespace

Neighbours neighbours(const Layer& layer, Way way) {
  if (way == Way::kOut) return outgoing(layer);
  // Incoming links go first, which keeps the partners of an undirected node ascending.
  const auto for_each_end = [&](const auto& visit) {
    for (int k = 0; k < layer.size; ++k) visit(layer.to[k] - 1, layer.from[k] - 1, k);
    if (way == Way::kBoth) {
      for (int k = 0; k < layer.size; ++k) visit(layer.from[k] - 1, layer.to[k] - 1, k);
    }
  };
  Neighbours result;
  result.start.assign(layer.nodes + 1, 0);
  for_each_end([&](int node, int /*partner*/, int /*link*/) { ++result.start[node + 1]; });
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  result.partner.resize(result.start.back());
  result.weight.resize(result.start.back());
  std::vector<int> next = result.start;
  for_each_end([&](int node, int partner, int link) {
    const int place = next[node]++;
    result.partner[place] = partner;
    result.weight[place] = layer.weight[link];
  });
  return result;
}

void validate(const Layer& layer) {
  // Every job starts here, on one thread, so the loop has no branch to mispredict.
  const auto nodes = static_cast<std::uint32_t>(layer.nodes);
  std::uint64_t previous = 0;
  std::uint64_t faults = 0;
  for (int k = 0; k < layer.size; ++k) {
    const std::uint32_t from = static_cast<std::uint32_t>(layer.from[k]) - 1;
    const std::uint32_t to = static_cast<std::uint32_t>(layer.to[k]) - 1;
    const std::uint64_t cell = std::uint64_t{from} << 32U | to;
    faults |= flag(std::max(from, to) >= nodes) | flag(from == to) | flag(cell <= previous) |
              (flag(from > to) & flag(!layer.directed)) | weight_faults(layer.weight[k]);
    previous = cell;
  }
  require(faults == 0, "its links are out of order or out of range");
}

}  // namespace multirecip
