// The product kernel: sums of x * y over the cells of two layers, for several tables at once.
// A pair's sums do not depend on the other pairs asked for, nor on the threads.
#ifndef MULTIRECIP_CORE_PAIRS_PRODUCTS_H
#define MULTIRECIP_CORE_PAIRS_PRODUCTS_H

#include <vector>

#include "core/base/engine.h"
#include "core/pairs/pair_list.h"

namespace multirecip {

// A symmetric table has one value for each dyad, and takes half the work.
enum class Symmetry { kDirected, kSymmetric };

// Where one table's values for a node i go: cell (i, j) to forward[j], and (j, i) to backward[j].
// Each has room for padded(nodes + 1). Only i < j < nodes is read, and must be finite.
struct DyadValues {
  double* forward;
  double* backward;  // not read for a symmetric table
};

// Many threads ask at once, and each layer's node is asked for once.
class DyadSource {
 public:
  virtual ~DyadSource() = default;

  virtual int nodes() const = 0;
  virtual std::vector<Symmetry> tables() const = 0;

  // Fills one DyadValues for each table. False says that all are zero, written or not.
  virtual bool write(int layer, int node, const DyadValues* tables) const = 0;

  // Anything that grows with the cells that are not zero. It only helps to skip those that are.
  virtual double density(int /*layer*/) const { return 1; }
};

// For each table, the sums over i != j of x[i, j] * y[i, j] (multiplexity) and of x[i, j] * y[j, i]
// (multireciprocity), halved if the pairs are not directed. Pairs may repeat.
// Both come from the table's symmetric and antisymmetric halves, so the rounding of each is
// relative to the sum of their sizes.
// Formula "halves" in vignette("method").
std::vector<PairSums<double>> products(const DyadSource& source, const PairList& pairs,
                                       const Engine& engine);

}  // namespace multirecip

#endif
