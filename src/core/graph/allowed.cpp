#include "core/graph/allowed.h"

#include <algorithm>
#include <iterator>

namespace multirecip {

std::vector<Group> groups_of(const Allowed& allowed, int nodes) {
  std::vector<Group> groups;
  for (int node = 0; node < nodes; ++node) {
    const std::size_t row = allowed.has_groups() ? allowed.row_group[node] : 0;
    const std::size_t col = allowed.has_groups() ? allowed.col_group[node] : 0;
    groups.resize(std::max({groups.size(), row + 1, col + 1}));
    groups[row].rows.push_back(node);
    groups[col].cols.push_back(node);
  }
  return groups;
}

std::vector<int> joined(const std::vector<int>& one, const std::vector<int>& other) {
  std::vector<int> all;
  std::set_union(one.begin(), one.end(), other.begin(), other.end(), std::back_inserter(all));
  return all;
}

}  // namespace multirecip
