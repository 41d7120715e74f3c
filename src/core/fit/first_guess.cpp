#include "core/fit/first_guess.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace multirecip {
namespace {

// Each line's own odds, less half of those of the whole.
Parameters binary_guess(const Component& component, const Margins& target, double total) {
  std::vector<double> col_cells(component.cols(), component.rows());
  for (const int j : component.excluded) {
    if (j != kNone) col_cells[j] -= 1;
  }
  const double all_cells = std::accumulate(col_cells.begin(), col_cells.end(), 0.0);
  const double shared = std::log(all_cells / total - 1) / 2;
  Parameters guess;
  for (int i = 0; i < component.rows(); ++i) {
    const double cells = component.cols() - (component.excluded[i] == kNone ? 0 : 1);
    guess.row.push_back({std::log(cells / target.row[i] - 1) - shared});
  }
  for (int j = 0; j < component.cols(); ++j) {
    guess.col.push_back({std::log(col_cells[j] / target.col[j] - 1) - shared});
  }
  return guess;
}

// A heavy cell has mean 1 / (a + b), so the lighter of its row and column sets it. A line thus
// spreads its margin evenly over the partners that are heavier, and gives little to the rest.
// Where all cells are light, the mean is the product of the margins over the total.
std::vector<Precise> weighted_guess(const std::vector<double>& margins,
                                    const std::vector<double>& partners, double total) {
  // Lines of one size share a cell's t, and count as half. This share took the fewest steps on
  // trade.
  constexpr double kShare = 0.7;
  constexpr int kOctaves = 64;
  const auto octave_of = [](double margin) {
    return std::clamp(std::ilogb(margin), 0, kOctaves - 1);
  };
  std::array<double, kOctaves + 1> count_from{};
  std::array<double, kOctaves + 1> weight_below{};
  for (const double margin : partners) {
    count_from[octave_of(margin)] += 1;
    weight_below[octave_of(margin) + 1] += margin;
  }
  std::partial_sum(count_from.rbegin(), count_from.rend(), count_from.rbegin());
  std::partial_sum(weight_below.begin(), weight_below.end(), weight_below.begin());
  std::vector<Precise> guess;
  guess.reserve(margins.size());
  for (const double margin : margins) {
    const int octave = octave_of(margin);
    const double cells = kShare * (count_from[octave] + weight_below[octave] / margin);
    guess.push_back({std::log1p(std::min(cells, std::sqrt(total)) / margin)});
  }
  return guess;
}

}  // namespace

Parameters first_guess(const Component& component, const Margins& target, Family family) {
  const double total = std::accumulate(target.row.begin(), target.row.end(), 0.0);
  if (family == Family::kBinary) return binary_guess(component, target, total);
  return {weighted_guess(target.row, target.col, total),
          weighted_guess(target.col, target.row, total)};
}

}  // namespace multirecip
