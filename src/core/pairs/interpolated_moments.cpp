#include "core/pairs/interpolated_moments.h"

#include <algorithm>
#include <array>

#include "core/approx/interpolated_block.h"

namespace multirecip {
namespace {

// The minimum of two geometric cells is geometric, with the sum of their t.
Moments weighted_moments(const LayerFit& one, const LayerFit& other, const Engine& engine) {
  const long long levels = 2LL * one.nodes() + 1;
  std::vector<long long> row_key(one.nodes());
  std::vector<long long> col_key(one.nodes());
  for (int i = 0; i < one.nodes(); ++i) {
    row_key[i] = one.levels.row[i] * levels + other.levels.row[i];
    col_key[i] = one.levels.col[i] * levels + other.levels.col[i];
  }
  Moments sums;
  for (const Block& block : blocks_by_key(row_key, col_key)) {
    Parameters joint = one.parameters_of(block);
    const Parameters more = other.parameters_of(block);
    for (int i = 0; i < block.rows(); ++i) joint.row[i] = joint.row[i] + more.row[i];
    for (int j = 0; j < block.cols(); ++j) joint.col[j] = joint.col[j] + more.col[j];
    const InterpolatedBlock cells(block, std::move(joint), true, engine.simd());
    sums.expected += cells.total(Geometric::mean);
    sums.variance += cells.total(Geometric::variance);
  }
  return sums;
}

Proxies proxies_of(const std::vector<Precise>& parameters, const std::vector<int>& levels,
                   Simd simd) {
  std::vector<double> points(parameters.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = parameters[i].high;
  return {points, levels, false, simd};
}

// A binary layer as a small table between the proxies of its rows and those of its columns.
struct ProxyLayer {
  Proxies rows;
  Proxies cols;

  ProxyLayer(const LayerFit& fit, Simd simd)
      : rows(proxies_of(fit.parameters.row, fit.levels.row, simd)),
        cols(proxies_of(fit.parameters.col, fit.levels.col, simd)) {}

  enum Quantity { kMean, kVariance, kSquare };

  std::array<Table, 3> tables(bool by_column) const {
    std::array<Table, 3> result;
    for (Table& table : result) {
      table = by_column ? Table(cols.size(), rows.size()) : Table(rows.size(), cols.size());
    }
    for (int p = 0; p < rows.size(); ++p) {
      for (int q = 0; q < cols.size(); ++q) {
        const bool is_free = rows.group(p) == cols.group(q);
        const double t = rows.place(p) + cols.place(q);
        const double mean = is_free ? Bernoulli::mean(t) : rows.group(p) > cols.group(q);
        const double values[] = {mean, is_free ? mean * Bernoulli::mean(-t) : 0, mean * mean};
        for (int k = 0; k < 3; ++k) result[k][by_column ? q : p][by_column ? p : q] = values[k];
      }
    }
    return result;
  }
};

// How much of the nodes falls on each proxy of one layer together with each of the other.
Table joint_weights(const Proxies& one, const Proxies& other, int nodes, Simd simd) {
  constexpr int kOrder = Proxies::kOrder;
  Table joint(one.size(), other.size() + kOrder);
  vectorised(simd, [&](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    for (int i = 0; i < nodes; ++i) {
      const double* theirs = other.weights(i);
      for (int k = 0; k < kOrder; ++k) {
        const double own = one.weights(i)[k];
        if (own == 0) continue;
        double* sums = joint[one.first(i) + k] + other.first(i);
#pragma GCC unroll 8
        for (int m = 0; m < kOrder; m += kWidth<Vec>) {
          Vec weight;
          load(weight, theirs + m);
          add_to(sums + m, weight * own);
        }
      }
    }
  });
  return joint;
}

// Skips the zeros of `left`, which are many when a layer has many levels.
Table sparse_product(const Table& left, const Table& right, const Engine& engine) {
  Table product(left.rows(), right.stride());
  for (int i = 0; i < left.rows(); ++i) {
    engine.stop_if_asked();
    for (int k = 0; k < right.rows(); ++k) {
      if (left[i][k] != 0)
        add_scaled(product[i], right[k], left[i][k], 0, right.stride(), engine.simd());
    }
  }
  return product;
}

double trace_of_product(const Table& left, const Table& right) {
  double sum = 0;
  for (int p = 0; p < left.rows(); ++p) {
    for (int q = 0; q < right.rows(); ++q) sum += left[p][q] * right[q][p];
  }
  return sum;
}

Moments binary_moments_by_cell(const LayerFit& one, const LayerFit& other, const Engine& engine) {
  const auto lowest = [](const std::vector<int>& x) {
    return *std::min_element(x.begin(), x.end());
  };
  const int own_floor = lowest(one.levels.col);
  const int other_floor = lowest(other.levels.col);
  Moments sums;
  for (int i = 0; i < one.nodes(); ++i) {
    if (one.levels.row[i] < own_floor || other.levels.row[i] < other_floor) continue;
    engine.stop_if_asked();
    for (int j = 0; j < one.nodes(); ++j) {
      if (one.levels.row[i] < one.levels.col[j] || other.levels.row[i] < other.levels.col[j])
        continue;
      const double both = one.mean(i, j) * other.mean(i, j);
      sums.expected += both;
      sums.variance += both * (1 - both);
    }
  }
  return sums;
}

double own_cell_mean(const LayerFit& fit, int i) {
  if (fit.levels.row[i] != fit.levels.col[i]) return fit.levels.row[i] > fit.levels.col[i];
  return Bernoulli::mean(exponent(fit.parameters, i, i));
}

// With p and q the two means, the variance pq(1 - pq) is summed as p(1 - p)q + p^2 q(1 - q),
// which has no cancellation.
Moments binary_moments(const LayerFit& one, const LayerFit& other, const Engine& engine) {
  const ProxyLayer first(one, engine.simd());
  const ProxyLayer second(other, engine.simd());
  const Table rows = joint_weights(first.rows, second.rows, one.nodes(), engine.simd());
  const Table cols = joint_weights(second.cols, first.cols, one.nodes(), engine.simd());
  const std::array<Table, 3> own = first.tables(true);
  const std::array<Table, 3> theirs = second.tables(false);
  const auto with_own = [&](int quantity) { return sparse_product(cols, own[quantity], engine); };
  const Table their_mean = sparse_product(rows, theirs[ProxyLayer::kMean], engine);
  const Table their_variance = sparse_product(rows, theirs[ProxyLayer::kVariance], engine);
  const Moments all{trace_of_product(their_mean, with_own(ProxyLayer::kMean)),
                    trace_of_product(their_mean, with_own(ProxyLayer::kVariance)) +
                        trace_of_product(their_variance, with_own(ProxyLayer::kSquare))};
  Moments sums = all;
  for (int i = 0; i < one.nodes(); ++i) {
    const double both = own_cell_mean(one, i) * own_cell_mean(other, i);
    sums.expected -= both;
    sums.variance -= both * (1 - both);
  }
  // If the nodes' own cells were nearly all of it, the layers share few rows or columns.
  const bool cancelled = sums.expected < 0.01 * all.expected || sums.variance < 0.01 * all.variance;
  return cancelled ? binary_moments_by_cell(one, other, engine) : sums;
}

}  // namespace

PairSums<Moments> interpolated_moments(const std::vector<const LayerFit*>& fits,
                                       const PairList& pairs, const Engine& engine) {
  PairSums<Moments> result(pairs);
  const auto sum = fits.front()->family == Family::kBinary ? binary_moments : weighted_moments;
  const double share = pairs.directed ? 1 : 0.5;
  engine.run(2 * pairs.size(), [&](std::size_t task) {
    const std::size_t k = task / 2;
    const bool turned = task % 2 == 1;
    if (!pairs.wanted.of(turned)) return;
    const LayerFit& one = *fits[pairs.first[k]];
    const LayerFit& other = *fits[pairs.second[k]];
    const Moments sums = turned ? sum(one.transposed(), other, engine) : sum(one, other, engine);
    result.of(turned)[k] = {share * sums.expected, share * sums.variance};
  });
  return result;
}

}  // namespace multirecip
