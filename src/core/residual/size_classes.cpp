#include "core/residual/size_classes.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace multirecip {
namespace {

// Of a class, in the log odds of its margin. Interpolating a mean is then off by about 0.001 at
// most.
constexpr double kFinestWidth = 0.25;
// Classes widen beyond this many, which only a layer of many components reaches.
constexpr int kClassesWanted = 400;
constexpr double kWidest = 64;

struct Member {
  int level;
  double margin;
  int node;
  double log_odds;
};

// The least and the greatest margin of a level are classes of their own, so nothing is
// extrapolated. Returns the place of each class's first member, and then the end.
std::vector<int> class_starts(const std::vector<Member>& members, double width) {
  std::vector<int> starts;
  const int count = static_cast<int>(members.size());
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && members[end].level == members[first].level) ++end;
    starts.push_back(first);
    for (int k = first + 1; k < end; ++k) {
      const Member& before = members[k - 1];
      const Member& now = members[k];
      if (before.margin == now.margin) continue;
      if (before.margin == members[first].margin || now.margin == members[end - 1].margin ||
          std::floor(before.log_odds / width) != std::floor(now.log_odds / width)) {
        starts.push_back(k);
      }
    }
  }
  starts.push_back(count);
  return starts;
}

std::vector<Member> sorted_members(const Neighbours& links, double unit,
                                   const std::vector<int>& levels,
                                   const std::vector<int>& other_levels) {
  std::vector<int> partners(2 * levels.size() + 1);
  for (const int level : other_levels) ++partners[level];
  std::vector<Member> members;
  for (int node = 0; node < static_cast<int>(levels.size()); ++node) {
    const double margin = std::accumulate(links.weight.begin() + links.start[node],
                                          links.weight.begin() + links.start[node + 1], 0.0);
    if (margin == 0) continue;
    const double room = partners[levels[node]] - margin * unit;
    members.push_back({levels[node], margin, node, std::log(margin * unit / room)});
  }
  std::sort(members.begin(), members.end(), [](const Member& x, const Member& y) {
    return std::tie(x.level, x.margin, x.node) < std::tie(y.level, y.margin, y.node);
  });
  return members;
}

Place place_of(double margin, int own, const std::vector<double>& class_margins) {
  if (margin == class_margins[own]) return {own};
  const int lower = margin < class_margins[own] ? own - 1 : own;
  return {lower,
          (margin - class_margins[lower]) / (class_margins[lower + 1] - class_margins[lower])};
}

// What a class's members take, on average, from the class before it and the one after.
struct Loan {
  double before = 0;
  double after = 0;
};

std::vector<Loan> loans_of(const SizeClasses& classes) {
  std::vector<Loan> loans(classes.size());
  for (std::size_t node = 0; node < classes.places.size(); ++node) {
    const int own = classes.of_node[node];
    const Place& place = classes.places[node];
    if (own == classes.size()) continue;
    if (place.lower < own) {
      loans[own].before += (1 - place.share) / classes.members[own];
    } else {
      loans[own].after += place.share / classes.members[own];
    }
  }
  return loans;
}

// Solves the tridiagonal system of the loans, in place. Its matrix is totally positive, so it needs
// no pivoting.
void repay(const std::vector<Loan>& loans, double* values, std::ptrdiff_t step,
           std::vector<double>& upper) {
  const std::ptrdiff_t count = static_cast<std::ptrdiff_t>(loans.size());
  for (std::ptrdiff_t k = 0; k < count; ++k) {
    const Loan& loan = loans[k];
    double pivot = 1 - loan.before - loan.after;
    if (k > 0) {
      pivot -= loan.before * upper[k - 1];
      values[k * step] -= loan.before * values[(k - 1) * step];
    }
    upper[k] = loan.after / pivot;
    values[k * step] /= pivot;
  }
  for (std::ptrdiff_t k = count - 2; k >= 0; --k) {
    values[k * step] -= upper[k] * values[(k + 1) * step];
  }
}

}  // namespace

void undo_smoothing(Table& means, const SizeClasses& rows, const SizeClasses& cols) {
  const std::vector<Loan> by_row = loans_of(rows);
  const std::vector<Loan> by_col = loans_of(cols);
  std::vector<double> upper(std::max(rows.size(), cols.size()));
  for (int c = 0; c < cols.size(); ++c) repay(by_row, means[0] + c, means.stride(), upper);
  for (int r = 0; r < rows.size(); ++r) {
    repay(by_col, means[r], 1, upper);
    for (int c = 0; c < cols.size(); ++c) means[r][c] = std::clamp(means[r][c], 0.0, 1.0);
  }
}

SizeClasses classify(const Neighbours& links, double unit, const std::vector<int>& levels,
                     const std::vector<int>& other_levels, bool singly) {
  const std::vector<Member> members = sorted_members(links, unit, levels, other_levels);
  std::vector<int> starts(members.size() + 1);
  std::iota(starts.begin(), starts.end(), 0);
  for (double width = kFinestWidth; !singly && width <= kWidest; width *= 2) {
    starts = class_starts(members, width);
    if (starts.size() <= kClassesWanted) break;
  }
  const int count = static_cast<int>(starts.size()) - 1;
  SizeClasses classes{
      std::vector<int>(levels.size(), count), std::vector<Place>(levels.size(), {count}), {}, {}};
  std::vector<double> margins(count);
  for (int own = 0; own < count; ++own) {
    classes.level.push_back(members[starts[own]].level);
    classes.members.push_back(starts[own + 1] - starts[own]);
    for (int k = starts[own]; k < starts[own + 1]; ++k) margins[own] += members[k].margin;
    margins[own] /= classes.members[own];
  }
  for (int own = 0; own < count; ++own) {
    for (int k = starts[own]; k < starts[own + 1]; ++k) {
      classes.of_node[members[k].node] = own;
      classes.places[members[k].node] = place_of(members[k].margin, own, margins);
    }
  }
  return classes;
}

}  // namespace multirecip
