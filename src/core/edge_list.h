#ifndef MULTIRECIP_CORE_EDGE_LIST_H_
#define MULTIRECIP_CORE_EDGE_LIST_H_

#include <cstddef>
#include <vector>

namespace multirecip {

// A column of codes, which start at 1. With a map, a value v stands for the code map[v - 1].
struct CodeColumn {
  const int* values;
  const int* map;  // may be null
  int map_size;
};

// Rows in any order. Weights are finite and not negative.
struct EdgeRows {
  CodeColumn layer;
  CodeColumn from;
  CodeColumn to;
  const double* weight;  // null for a weight of 1 in each row
  std::size_t size;
  int n_nodes;
  int n_layers;
};

// Links sorted by layer, source and target. Layer k is offsets[k] up to offsets[k + 1].
struct EdgeList {
  std::vector<int> offsets{0};
  std::vector<int> from;
  std::vector<int> to;
  std::vector<double> weight;
};

// What becomes of the two directions between a pair of nodes.
enum class Directions { kKeep, kMustAgree, kSum, kMax, kMin };

// An undirected link whose two directions differ in weight.
struct Disagreement {
  int layer = 0;  // 0 when there is none
  int from = 0;
  int to = 0;
  double forward = 0;
  double backward = 0;
};

// Weights here are in the rows' own measure, before the division by the unit.
struct EdgeTally {
  std::size_t self_loops = 0;
  std::size_t zero_rows = 0;
  std::size_t repeated_rows = 0;
  std::size_t mirrored_links = 0;
  std::size_t links_lost = 0;
  std::size_t links_rounded = 0;
  double weight_lost = 0;
  double weight_moved = 0;  // the sum of the absolute changes by rounding
  double weight_before = 0;
  double largest_weight = 0;
  Disagreement disagreement;
};

// Adds up repeats, divides by `unit` and rounds half to even. The order of rows changes no bit.
// Throws std::invalid_argument for a code or weight out of range.
EdgeList build_edge_list(const EdgeRows& rows, Directions directions, double unit,
                         EdgeTally& tally);

// The distinct values, ascending; or nothing if one is below 1 or above `limit`.
std::vector<int> distinct_codes(const int* values, std::size_t size, int limit);

// The arrays of an EdgeList that someone else owns. They are checked before use.
struct EdgeListView {
  const int* offsets;
  const int* from;
  const int* to;
  const double* weight;
  std::size_t size;
  int n_nodes;
  int n_layers;
};

// One layer for each group: the sum of the layers (counted from 0) that the group lists.
EdgeList merge_layers(const EdgeListView& links, const std::vector<std::vector<int>>& groups);

}  // namespace multirecip

#endif  // MULTIRECIP_CORE_EDGE_LIST_H_
