// With q an inflated residual, a dyad's squared product is
//   (q_ij q'_ij + q_ji q'_ji)^2 = q_ij^2 q'_ij^2 + q_ji^2 q'_ji^2 + 2 (q_ij q_ji) (q'_ij q'_ji).
#include "core/residual/pair_evidence.h"

#include "core/pairs/products.h"

namespace multirecip {
namespace {

enum Tables { kResidual, kVariance, kSquare, kBothWays };

class ResidualSource : public DyadSource {
 public:
  ResidualSource(const ResidualLayers& layers, Simd simd) : layers_(layers), simd_(simd) {}

  int nodes() const override { return layers_[0].nodes(); }
  std::vector<Symmetry> tables() const override {
    return {Symmetry::kDirected, Symmetry::kDirected, Symmetry::kDirected, Symmetry::kSymmetric};
  }
  double density(int layer) const override {
    return static_cast<double>(layers_[layer].out_scores.partner.size());
  }

  bool write(int layer, int node, const DyadValues* tables) const override {
    const ResidualLayer& fit = layers_[layer];
    if (!fit.is_fitted() || !fit.has_free_cells(node)) return false;
    const DyadLine::Room room{{tables[kResidual].forward, tables[kResidual].backward},
                              {tables[kVariance].forward, tables[kVariance].backward},
                              {tables[kSquare].forward, tables[kSquare].backward},
                              tables[kBothWays].forward};
    DyadLine(room).fill(fit, node, node + 1, simd_);
    vectorised(simd_, [&](auto build) MULTIRECIP_INLINE {
      convert<typename decltype(build)::Vec>(room, (node + 1) / kLanes * kLanes, fit.nodes());
    });
    return true;
  }

 private:
  // In place: means to variances, and inflations to the squares of inflated residuals.
  template <class Vec>
  MULTIRECIP_INLINE static void convert(const DyadLine::Room room, int begin, int end) {
    for (int j = begin; j < end; j += kWidth<Vec>) {
      Vec inflated[2];
#pragma GCC unroll 2
      for (int way = 0; way < 2; ++way) {
        Vec mean;
        Vec residual;
        load(mean, room.mean[way] + j);
        load(residual, room.residual[way] + j);
        load(inflated[way], room.inflation[way] + j);
        inflated[way] *= residual;
        store(room.mean[way] + j, Vec(mean - mean * mean));
        store(room.inflation[way] + j, Vec(inflated[way] * inflated[way]));
      }
      store(room.scratch + j, Vec(inflated[0] * inflated[1]));
    }
  }

  const ResidualLayers& layers_;
  Simd simd_;
};

}  // namespace

PairEvidence::PairEvidence(const ResidualLayers& layers, const PairList& pairs,
                           const Engine& engine)
    : pairs_(pairs) {
  // Each layer also meets itself, for its squares and its reciprocity.
  PairList all{pairs.first, pairs.second, {true, true}};
  for (int layer = 0; layer < layers.size(); ++layer) {
    all.first.push_back(layer);
    all.second.push_back(layer);
  }
  sums_ = products(ResidualSource(layers, engine.simd()), all, engine);
  for (int layer = 0; layer < layers.size(); ++layer) {
    const double squares = sums_[kResidual].multiplexity[pairs.size() + layer];
    sides_.push_back({squares, layers[layer].variance,
                      sums_[kResidual].multireciprocity[pairs.size() + layer] / squares,
                      layers[layer].shape});
  }
}

Evidence PairEvidence::of(std::size_t pair, bool turned) const {
  const auto sum = [&](Tables table) { return sums_[table].of(turned)[pair]; };
  const int first = pairs_.first[pair];
  const int second = pairs_.second[pair];
  return {
      sides_[first], sides_[second], first == second, sum(kResidual), sum(kSquare) + sum(kBothWays),
      sum(kVariance)};
}

}  // namespace multirecip
