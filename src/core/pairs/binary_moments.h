// The binary overlap's mean and variance, as products of the means and of their squares.
#ifndef MULTIRECIP_CORE_PAIRS_BINARY_MOMENTS_H
#define MULTIRECIP_CORE_PAIRS_BINARY_MOMENTS_H

#include <optional>
#include <utility>
#include <vector>

#include "core/pairs/pair_sums.h"
#include "core/pairs/products.h"

namespace multirecip {

// `Coded` is a CodedLayer or a CodedMeans.
template <class Coded>
class MeansAndSquares : public DyadSource {
 public:
  MeansAndSquares(const std::vector<std::optional<Coded>>& layers, int nodes, bool directed,
                  Simd simd)
      : layers_(layers), nodes_(nodes), directed_(directed), simd_(simd) {}

  int nodes() const override { return nodes_; }
  std::vector<Symmetry> tables() const override {
    const Symmetry both = directed_ ? Symmetry::kDirected : Symmetry::kSymmetric;
    return {both, both};
  }
  // The cells in its rows and columns in use.
  double density(int layer) const override {
    const Coded& own = *layers_[layer];
    return static_cast<double>(own.active(false).size() * own.active(true).size());
  }

  bool write(int layer, int node, const DyadValues* tables) const override {
    const Coded& own = *layers_[layer];
    if (!own.is_active(node, false) && !own.is_active(node, true)) return false;
    write_line(own, node, false, tables[0].forward, tables[1].forward);
    if (directed_) write_line(own, node, true, tables[0].backward, tables[1].backward);
    return true;
  }

 private:
  void write_line(const Coded& own, int node, bool turned, double* means, double* squares) const {
    own.write(node, turned, means, node);
    vectorised(simd_, [&](auto build) MULTIRECIP_INLINE {
      using Vec = typename decltype(build)::Vec;
      const double* from = means;
      double* to = squares;
      for (int j = node / kLanes * kLanes, end = nodes_; j < end; j += kWidth<Vec>) {
        Vec mean;
        load(mean, from + j);
        store(to + j, mean * mean);
      }
    });
  }

  const std::vector<std::optional<Coded>>& layers_;
  int nodes_;
  bool directed_;
  Simd simd_;
};

// A variance is a difference of sums as large as both measures' means together. Where it is below
// this share of those it has lost too many digits, or should be exactly 0, and is left unsettled.
constexpr double kLeastVarianceShare = 1e-3;

inline PairSums<Moments> moments_of_products(const DyadSource& source, PairList pairs,
                                             const Engine& engine) {
  PairSums<Moments> result(pairs, engine);
  const ByMeasure<bool> wanted = std::exchange(pairs.wanted, {true, true});
  const std::vector<PairSums<double>> sums = products(source, pairs, engine);
  const PairSums<double>& means = sums[0];
  const PairSums<double>& squares = sums[1];
  engine.run_in_batches(pairs.size(), [&](std::size_t k) {
    const double least = kLeastVarianceShare * (means.multiplexity[k] + means.multireciprocity[k]);
    for (const bool turned : {false, true}) {
      if (!wanted.of(turned)) continue;
      const double expected = means.of(turned)[k];
      const double variance = expected - squares.of(turned)[k];
      result.of(turned)[k] = variance >= least ? Moments{expected, variance} : kUnsettled;
    }
  });
  return result;
}

// Packing visits every dyad, and the direct kernel only the rows and columns in use. So among many
// nodes, the pairs of a layer that uses few are left unsettled too.
inline PairSums<Moments> binary_moments(const DyadSource& source, const PairList& pairs,
                                        const Engine& engine) {
  constexpr double kManyNodes = 512;
  constexpr double kLeastShareInUse = 1.0 / 8;
  const double nodes = source.nodes();
  if (nodes <= kManyNodes) return moments_of_products(source, pairs, engine);
  const double least = kLeastShareInUse * nodes * nodes;
  std::vector<std::size_t> places;
  PairList served{{}, {}, pairs.wanted, pairs.directed};
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    if (source.density(pairs.first[k]) < least || source.density(pairs.second[k]) < least) continue;
    places.push_back(k);
    served.first.push_back(pairs.first[k]);
    served.second.push_back(pairs.second[k]);
  }
  const PairSums<Moments> found = moments_of_products(source, std::move(served), engine);
  PairSums<Moments> result(pairs, engine);
  for (const bool turned : {false, true}) {
    if (!pairs.wanted.of(turned)) continue;
    result.of(turned).assign(pairs.size(), kUnsettled);
    for (std::size_t k = 0; k < places.size(); ++k)
      result.of(turned)[places[k]] = found.of(turned)[k];
  }
  return result;
}

}  // namespace multirecip

#endif
