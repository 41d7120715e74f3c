#include "core/graph/runs.h"

#include <algorithm>
#include <numeric>

namespace multirecip {
namespace {

template <class Bucket>
void counting_sort(const Run* begin, const Run* end, Run* out, std::size_t n_buckets,
                   Bucket bucket) {
  std::vector<std::size_t> next(n_buckets + 1, 0);
  for (const Run* run = begin; run != end; ++run) ++next[bucket(*run) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Run* run = begin; run != end; ++run) out[next[bucket(*run)]++] = *run;
}

}  // namespace

void sort_runs(Run* begin, Run* end, int n_nodes, std::vector<Run>& scratch) {
  const auto by_key = [](const Run& a, const Run& b) { return a.key < b.key; };
  if (std::is_sorted(begin, end, by_key)) return;
  const std::size_t size = end - begin;
  const std::size_t n_codes = static_cast<std::size_t>(n_nodes) + 1;
  if (size < n_codes / 4) {
    std::sort(begin, end, by_key);
    return;
  }
  scratch.resize(size);
  counting_sort(begin, end, scratch.data(), 2 * n_codes,
                [](const Run& run) { return run.key & 0xffffffffU; });
  counting_sort(scratch.data(), scratch.data() + size, begin, n_codes,
                [](const Run& run) { return run.key >> 32; });
}

}  // namespace multirecip
