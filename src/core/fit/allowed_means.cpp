#include "core/fit/allowed_means.h"

#include <algorithm>
#include <climits>

namespace multirecip {

LayerFit AllowedMeans::part(const std::vector<int>& nodes, int group) const {
  LayerFit part{fit_.family, {}, {}};
  for (const int node : nodes) {
    const bool has_row = allowed_->row_group[node] == group;
    const bool has_col = allowed_->col_group[node] == group;
    part.parameters.row.push_back(has_row ? fit_.parameters.row[node] : Precise{});
    part.parameters.col.push_back(has_col ? fit_.parameters.col[node] : Precise{});
    part.levels.row.push_back(has_row ? fit_.levels.row[node] : -1);
    part.levels.col.push_back(has_col ? fit_.levels.col[node] : INT_MAX);
  }
  std::vector<int> used = part.levels.row;
  used.insert(used.end(), part.levels.col.begin(), part.levels.col.end());
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (std::vector<int>* side : {&part.levels.row, &part.levels.col}) {
    for (int& level : *side) {
      level = static_cast<int>(std::lower_bound(used.begin(), used.end(), level) - used.begin());
    }
  }
  return part;
}

const AllowedMeans* as_block_fit(const CellMeans& layer) {
  const auto* known = dynamic_cast<const AllowedMeans*>(&layer);
  return known != nullptr && known->allowed().has_groups() ? known : nullptr;
}

}  // namespace multirecip
