// From sums of residuals to a correlation, its test statistic and its standard error.
#ifndef MULTIRECIP_CORE_RESIDUAL_VERDICT_H
#define MULTIRECIP_CORE_RESIDUAL_VERDICT_H

#include <algorithm>
#include <cmath>
#include <limits>

namespace multirecip {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

// One of the two tables of residuals that are compared.
struct Side {
  double squares = 0;
  double variance = 0;     // what the logistic model expects of `squares`
  double reciprocity = 0;  // the correlation with its own transpose
};

// Of the influences on an estimate: the sums of squares of each node's total, and of each dyad's.
struct Spread {
  double nodes = 0;
  double dyads = 0;
  double fourth = 0;

  void add_node(double influence) {
    nodes += influence * influence;
    fourth += influence * influence * influence * influence;
  }
  void operator+=(const Spread& more) {
    nodes += more.nodes;
    dyads += more.dyads;
    fourth += more.fourth;
  }

  // A dyad is in two nodes, so the nodes count its own square twice.
  double variance() const { return std::max(nodes - dyads, dyads); }
};

struct Evidence {
  Side first;
  Side second;
  bool is_own_transpose = false;
  double product = 0;
  double seen = 0;              // the sum over dyads of the squared, inflated products
  double variance_product = 0;  // the sum over cells of the two models' variances multiplied
  double third = 0;

  // Less is rounding, as when a copy of a layer is taken out of it.
  bool has_variation() const {
    return first.squares > 1e-10 * first.variance && second.squares > 1e-10 * second.variance;
  }
  double norm() const { return std::sqrt(first.squares * second.squares); }
  double correlation() const {
    return has_variation() ? std::clamp(product / norm(), -1.0, 1.0) : kNoValue;
  }

  // The two cells of a dyad vary together in reciprocal layers, and are one cell in undirected
  // ones.
  double modelled() const {
    const double together =
        is_own_transpose ? 1 : std::max(first.reciprocity * second.reciprocity, 0.0);
    return variance_product * (first.squares / first.variance) *
           (second.squares / second.variance) * (1 + together);
  }

  // The variance seen alone would reject sparse layers that share no link, and the modelled one
  // alone has heavy tails.
  double statistic() const {
    if (!has_variation()) return kNoValue;
    const double variance = std::max(seen, modelled());
    return variance > 0 ? product / std::sqrt(variance) : kNoValue;
  }

  // Layers that share no link show no spread, yet chance would have given them some.
  double std_error(const Spread& spread) const {
    const double room = 1 - correlation() * correlation();
    return std::max(room * std::sqrt(std::max(modelled(), 0.0)) / norm(),
                    std::sqrt(spread.variance()));
  }
};

struct Verdict {
  double correlation = kNoValue;
  double statistic = kNoValue;
  double std_error = kNoValue;
};

}  // namespace multirecip

#endif
