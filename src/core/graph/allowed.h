// The cells that could hold a link. Others are no part of any fit or sum.
#ifndef MULTIRECIP_CORE_GRAPH_ALLOWED_H
#define MULTIRECIP_CORE_GRAPH_ALLOWED_H

#include <cstddef>
#include <vector>

namespace multirecip {

// Groups, a mask or neither, which allows every cell but a node's own. Nodes count from 0.
struct Allowed {
  // A cell is allowed where its row's group is its column's. Groups count from 0.
  std::vector<int> row_group;
  std::vector<int> col_group;

  // A row-major view of `mask_size` by `mask_size` cells, not 0 where allowed.
  const unsigned char* mask = nullptr;
  std::ptrdiff_t mask_size = 0;

  bool has_groups() const { return !row_group.empty(); }
  bool has_mask() const { return mask != nullptr; }

  bool operator()(int i, int j) const {
    if (i == j) return false;
    if (has_mask()) return mask[i * mask_size + j] != 0;
    return !has_groups() || row_group[i] == col_group[j];
  }
};

// The nodes of one group's rows and of its columns, ascending.
struct Group {
  std::vector<int> rows;
  std::vector<int> cols;
};

// By number. Without groups, all nodes make one.
std::vector<Group> groups_of(const Allowed& allowed, int nodes);

// Of two ascending lists of nodes.
std::vector<int> joined(const std::vector<int>& one, const std::vector<int>& other);

}  // namespace multirecip

#endif
