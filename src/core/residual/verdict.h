// From sums of residuals to a correlation, its test statistic and its standard error.
#ifndef MULTIRECIP_CORE_RESIDUAL_VERDICT_H
#define MULTIRECIP_CORE_RESIDUAL_VERDICT_H

#include <algorithm>
#include <cmath>
#include <limits>

namespace multirecip {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

// The sums of the residuals' third and fourth powers, each over the sum of their squares.
struct Shape {
  double third = 0;
  double fourth = 0;
};

// One of the two tables of residuals that are compared.
struct Side {
  double squares = 0;
  double variance = 0;     // what the logistic model expects of `squares`
  double reciprocity = 0;  // the correlation with its own transpose
  Shape shape;
};

// Of the influences on an estimate: the sums of squares of each node's total and of each dyad's,
// and the nodes' fourth powers.
// Formula "standard error" in vignette("method").
struct Spread {
  double nodes = 0;
  double dyads = 0;
  double fourth = 0;

  void add_node(double influence) {
    nodes += influence * influence;
    fourth += influence * influence * influence * influence;
  }
  void scale(double variance_ratio) {
    nodes *= variance_ratio;
    dyads *= variance_ratio;
    fourth *= variance_ratio * variance_ratio;
  }
  void operator+=(const Spread& more) {
    nodes += more.nodes;
    dyads += more.dyads;
    fourth += more.fourth;
  }

  // A dyad is in two nodes, so the nodes count its own square
  // twice. Where a few nodes carry the sum it is biased down and noisy, so it is widened by about
  // what Student's t would do for their number.
  double variance() const {
    const double widening = nodes > 0 ? 1 + 4 * fourth / (nodes * nodes) : 1;
    return std::max((nodes - dyads) * widening, dyads);
  }

  // In a difference most of what the nodes share cancels, so only what is left of it is widened.
  // Formula "net and difference" in vignette("method").
  double difference_variance() const {
    const double widening = nodes > 0 ? 1 + 8 * fourth / (nodes * nodes) : 1;
    return dyads + std::max(nodes - 2 * dyads, 0.0) * widening;
  }
};

struct Evidence {
  Side first;
  Side second;
  bool is_own_transpose = false;
  double product = 0;
  double seen = 0;              // the sum over dyads of the squared, inflated products
  double variance_product = 0;  // the sum over cells of the two models' variances multiplied

  // Less is rounding, as when a copy of a layer is taken out of it.
  bool has_variation() const {
    return first.squares > 1e-10 * first.variance && second.squares > 1e-10 * second.variance;
  }
  double norm() const { return std::sqrt(first.squares * second.squares); }
  // Formula "correlation" in vignette("method").
  double correlation() const {
    return has_variation() ? std::clamp(product / norm(), -1.0, 1.0) : kNoValue;
  }

  // The two cells of a dyad vary together in reciprocal layers, and are one cell in undirected
  // ones.
  double cells_as_one() const {
    return is_own_transpose ? 2 : 1 + std::max(first.reciprocity * second.reciprocity, 0.0);
  }

  // Formula "variance of S" in vignette("method").
  double modelled() const {
    return variance_product * (first.squares / first.variance) *
           (second.squares / second.variance) * cells_as_one();
  }

  // Sparse layers overlap in a few jumps. Each raises the
  // variance seen, and the variance that makes such a count normal lies a third of the way from the
  // modelled one to that. The model also backs up the variance seen by half, and wholly where that
  // rests on few jumps, or layers that share no link would be rejected. Formula "statistic" in
  // vignette("method").
  double statistic() const {
    constexpr double kJumpsToTrust = 100;
    const double model = std::max(modelled(), 0.0);
    const double skew = first.shape.third * second.shape.third * cells_as_one() * product;
    const double jump_square =
        first.shape.fourth * second.shape.fourth * cells_as_one() * cells_as_one();
    const double doubt = std::max(kJumpsToTrust / (kJumpsToTrust + model / jump_square), 0.5);
    const double from_seen = seen - 2 * skew / 3;
    const double backed = from_seen + doubt * (model + skew / 3 - from_seen);
    const double variance = std::max({from_seen, backed, seen / 3, doubt * model / 3});
    return has_variation() && variance > 0 ? product / std::sqrt(variance) : kNoValue;
  }

  // Layers that share no link show no spread, yet chance would have given them some.
  // Formula "standard error" in vignette("method").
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
