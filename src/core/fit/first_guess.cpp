#include "core/fit/first_guess.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace multirecip {
namespace {

// A binary component's rows, or its columns, in classes that fill the same share of their cells.
// But for their own cells, the lines of a class have one parameter.
class LineClasses {
 public:
  // A line has `partners` cells, or one fewer if it `has_own`.
  LineClasses(const std::vector<double>& margins, const std::vector<int>& has_own, int partners)
      : lines_(static_cast<double>(margins.size())) {
    std::vector<int> by_key(2 * static_cast<std::size_t>(partners + 1), kNone);
    for (std::size_t line = 0; line < margins.size(); ++line) {
      int& found = by_key.at(2 * static_cast<std::size_t>(margins[line]) + has_own[line]);
      if (found == kNone) {
        found = size();
        share_.push_back(margins[line] / (partners - has_own[line]));
        members_.push_back(0);
      }
      members_[found] += 1;
      class_of_.push_back(found);
    }
    members_.resize(padded(size()));
    odds_.resize(members_.size());
  }

  int size() const { return static_cast<int>(share_.size()); }

  void start_from_own_odds(double divisor) {
    for (int k = 0; k < size(); ++k) odds_[k] = (1 / share_[k] - 1) / divisor;
  }

  // Moves each class to where its margin would hold, were its cells all alike.
  void adjust_to(const LineClasses& partners, Simd simd) {
    constexpr double kMostChange = 5;
    vectorised(simd, [&](auto build) MULTIRECIP_INLINE {
      using Vec = typename decltype(build)::Vec;
      for (int k = 0; k < size(); ++k) {
        Vec means = {};
        Vec variances = {};
        for (std::size_t at = 0; at < partners.odds_.size(); at += kWidth<Vec>) {
          Vec odds;
          Vec members;
          load(odds, partners.odds_.data() + at);
          load(members, partners.members_.data() + at);
          odds *= odds_[k];
          const Vec mean = 1.0 / (1.0 + odds);
          means += members * mean;
          variances += members * mean * (mean * odds);
        }
        const double expected = total(means);
        const double excess = expected / (share_[k] * partners.lines_) - 1;
        odds_[k] *=
            std::clamp(1 + excess * expected / total(variances), 1 / kMostChange, kMostChange);
      }
    });
  }

  std::vector<Precise> parameters() const {
    std::vector<double> logs(size());
    for (int k = 0; k < size(); ++k) logs[k] = std::log(odds_[k]);
    std::vector<Precise> by_line;
    by_line.reserve(class_of_.size());
    for (const int k : class_of_) by_line.push_back({logs[k]});
    return by_line;
  }

 private:
  double lines_;
  std::vector<int> class_of_;
  std::vector<double> share_;
  std::vector<double> members_;  // padded with empty classes
  std::vector<double> odds_;     // against a link, which is exp(parameter)
};

// Each line's own odds, over the root of those of the whole. A few rounds among the classes then
// cost less than one Newton step, and on trade they save two or three.
Parameters binary_guess(const ComponentProblem& problem, double total) {
  constexpr int kRounds = 4;
  constexpr double kMostClassPairs = 500.0 * 500;
  const Component& component = problem.component;
  std::vector<int> row_has_own(component.rows());
  std::vector<int> col_has_own(component.cols());
  double cells = component.cells();
  for (int i = 0; i < component.rows(); ++i) {
    if (component.excluded[i] == kNone) continue;
    row_has_own[i] = col_has_own[component.excluded[i]] = 1;
    cells -= 1;
  }
  LineClasses rows(problem.target.row, row_has_own, component.cols());
  LineClasses cols(problem.target.col, col_has_own, component.rows());
  for (LineClasses* side : {&rows, &cols}) side->start_from_own_odds(std::sqrt(cells / total - 1));
  const bool are_few = static_cast<double>(rows.size()) * cols.size() <= kMostClassPairs;
  for (int round = 0; are_few && round < kRounds; ++round) {
    rows.adjust_to(cols, problem.engine.simd());
    cols.adjust_to(rows, problem.engine.simd());
  }
  return {rows.parameters(), cols.parameters()};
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

Parameters first_guess(const ComponentProblem& problem) {
  const Margins& target = problem.target;
  const double total = std::accumulate(target.row.begin(), target.row.end(), 0.0);
  if (problem.family == Family::kBinary) return binary_guess(problem, total);
  return {weighted_guess(target.row, target.col, total),
          weighted_guess(target.col, target.row, total)};
}

}  // namespace multirecip
