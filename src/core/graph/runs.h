// Rows of links under one sortable key.
#ifndef MULTIRECIP_CORE_GRAPH_RUNS_H
#define MULTIRECIP_CORE_GRAPH_RUNS_H

#include <cstdint>
#include <vector>

namespace multirecip {

// Consecutive rows of one link, as files sorted by finer layers have them. The key packs source,
// target and a bit that marks an undirected link given high to low.
struct Run {
  std::uint64_t key;
  double weight;
  std::uint32_t first_row;
  std::uint32_t size;
};

inline std::uint64_t pack(int from, int to, bool reversed) {
  return static_cast<std::uint64_t>(from) << 32 | static_cast<std::uint64_t>(to) << 1 | reversed;
}
inline int source_of(std::uint64_t key) { return static_cast<int>(key >> 32); }
inline int target_of(std::uint64_t key) { return static_cast<int>((key & 0xffffffffU) >> 1); }

// By key. Nodes count from 1 to `n_nodes`.
void sort_runs(Run* begin, Run* end, int n_nodes, std::vector<Run>& scratch);

}  // namespace multirecip

#endif
