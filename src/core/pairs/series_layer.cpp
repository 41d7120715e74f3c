#include "core/pairs/series_layer.h"

#include <algorithm>
#include <cmath>

#include "core/approx/series.h"
#include "core/pairs/cell_code.h"

namespace multirecip {
namespace {

constexpr double kZero = CellCode<Geometric>::kZero;
// Below this, no code reaches kZero.
constexpr double kLargestParameter = 50;

// Makes the code of a sum of exponents from those of its parts.
template <class Value, class Other>
MULTIRECIP_INLINE inline void join(Value& code, const Other& other) {
  code = code * (other + 1.0) + other;
}

template <class Vec>
struct LineSums {
  Vec means = {};
  Vec squares = {};

  MULTIRECIP_INLINE void add(const Vec& mean) {
    means += mean;
    squares += mean * mean;
  }
  // Two cells share a division.
  MULTIRECIP_INLINE void add_codes(const Vec& one, const Vec& other) {
    const Vec inverse = 1.0 / (one * other);
    add(one * inverse);
    add(other * inverse);
  }
  MULTIRECIP_INLINE Moments moments() const { return {total(means), total(means + squares)}; }
};

}  // namespace

SeriesLayer::SeriesLayer(const LayerFit& fit) {
  const std::vector<Component> components = fit.components();
  if (components.size() != 1) return;
  const Component& component = components.front();
  Parameters parameters = fit.parameters_of(component);
  set_gauge(parameters);
  const auto least = std::min_element(parameters.col.begin(), parameters.col.end());
  hub_ = component.col_node[least - parameters.col.begin()];
  codes_ = Table(kCodeCount, fit.nodes());
  codes_.fill(kZero);
  double least_row = kLargestParameter;
  double largest = 0;
  for (int j = 0; j < component.cols(); ++j) {
    cols_.push_back({component.col_node[j], parameters.col[j].high});
    codes_[kColPart][component.col_node[j]] = std::expm1(parameters.col[j].high);
    largest = std::max(largest, parameters.col[j].high);
  }
  for (int i = 0; i < component.rows(); ++i) {
    const int node = component.row_node[i];
    largest = std::max(largest, parameters.row[i].high);
    if (node == hub_) {
      for (int j = 0; j < component.cols(); ++j) {
        if (j == component.excluded[i]) continue;
        codes_[kHubRow][component.col_node[j]] = std::expm1(exponent(parameters, i, j));
      }
      continue;
    }
    rows_.push_back({node, parameters.row[i].high});
    least_row = std::min(least_row, parameters.row[i].high);
    double code = codes_[kRowPart][node] = std::expm1(parameters.row[i].high);
    join(code, codes_[kColPart][node]);
    codes_[kOwnCell][node] = std::min(code, kZero);
  }
  if (!(least_row >= kLeastExponent && largest < kLargestParameter)) return;
  while (terms_ < kSeriesTerms && series_terms()[terms_].reaches(least_row)) ++terms_;
}

SeriesLayer::Corrections SeriesLayer::corrections(const SeriesLayer& other, Simd simd) const {
  const Table& own = codes_;
  const Table& theirs = other.codes_;
  const bool same_hub = hub_ == other.hub_;
  Corrections result;
  vectorised(simd, [&](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    // Each hub's row meets that node's row in the other layer, and turned, its column.
    const double* lines[4] = {theirs[same_hub ? kHubRow : kColPart], own[kColPart],
                              theirs[kRowPart], own[kRowPart]};
    const double parts[4] = {same_hub ? 0 : theirs[kRowPart][hub_], own[kRowPart][other.hub_],
                             theirs[kColPart][hub_], own[kColPart][other.hub_]};
    LineSums<Vec> along;
    LineSums<Vec> against;
    LineSums<Vec> own_cells;
    for (int j = 0, end = own.stride(); j < end; j += kWidth<Vec>) {
      Vec hub_rows[2];
      load(hub_rows[0], own[kHubRow] + j);
      load(hub_rows[1], theirs[kHubRow] + j);
      Vec codes[4];
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) {
        load(codes[k], lines[k] + j);
        join(codes[k], parts[k]);
        join(codes[k], hub_rows[k % 2]);
      }
      along.add_codes(codes[0], codes[1]);
      against.add_codes(codes[2], codes[3]);
      load(codes[0], own[kOwnCell] + j);
      load(codes[1], theirs[kOwnCell] + j);
      join(codes[0], codes[1]);
      own_cells.add(1.0 / codes[0]);
    }
    result = {{along.moments(), against.moments()}, own_cells.moments()};
  });
  // Turned, the two hubs' rows cross in one cell.
  double crossing = own[kHubRow][other.hub_];
  join(crossing, theirs[kHubRow][hub_]);
  result.hubs.multireciprocity.expected += 1 / crossing;
  result.hubs.multireciprocity.variance += variance_at<Geometric>(1 / crossing);
  return result;
}

}  // namespace multirecip
