#include "core/models/block.h"

#include <algorithm>
#include <map>

namespace multirecip {
namespace {

int least_open_column(const Block& block, const std::vector<Precise>& col, int row) {
  int least = kNone;
  for (int j = 0; j < block.cols(); ++j) {
    if ((least == kNone || col[j] < col[least]) && block.is_open(row, j)) least = j;
  }
  return least;
}

}  // namespace

std::vector<Block> blocks_by_key(const std::vector<long long>& row_key,
                                 const std::vector<long long>& col_key) {
  std::map<long long, Block> by_key;
  const int nodes = static_cast<int>(row_key.size());
  for (int node = 0; node < nodes; ++node) {
    if (col_key[node] >= 0) by_key[col_key[node]].col_node.push_back(node);
    if (row_key[node] < 0) continue;
    Block& block = by_key[row_key[node]];
    block.row_node.push_back(node);
    block.excluded.push_back(row_key[node] == col_key[node] ? block.cols() - 1 : kNone);
  }
  std::vector<Block> blocks;
  for (auto& entry : by_key) {
    Block& block = entry.second;
    const bool only_own_cell = block.cells() == 1 && block.excluded[0] != kNone;
    if (block.cells() > 0 && !only_own_cell) blocks.push_back(std::move(block));
  }
  return blocks;
}

void set_gauge(Parameters& parameters) {
  const Precise least = *std::min_element(parameters.col.begin(), parameters.col.end());
  for (Precise& value : parameters.row) value = value + least;
  for (Precise& value : parameters.col) value = value - least;
}

Cell lowest_cell(const Block& block, const Parameters& parameters) {
  const std::vector<Precise>& col = parameters.col;
  const int least = static_cast<int>(std::min_element(col.begin(), col.end()) - col.begin());
  int runner_up = kNone;
  for (int j = 0; j < block.cols(); ++j) {
    if (j != least && (runner_up == kNone || col[j] < col[runner_up])) runner_up = j;
  }
  Cell lowest;
  double lowest_t = 0;
  for (int i = 0; i < block.rows(); ++i) {
    int j = least;
    if (!block.is_open(i, j))
      j = block.mask != nullptr ? least_open_column(block, col, i) : runner_up;
    if (j == kNone) continue;
    const double t = exponent(parameters, i, j);
    if (lowest.row == kNone || t < lowest_t) {
      lowest = {i, j};
      lowest_t = t;
    }
  }
  return lowest;
}

}  // namespace multirecip
