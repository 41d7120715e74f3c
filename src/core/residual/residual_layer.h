// What is left of a layer's scores once node sizes and the null's covariates have had their say.
// A residual is a sparse table of scores, less a mean that is interpolated from a small table.
#ifndef MULTIRECIP_CORE_RESIDUAL_RESIDUAL_LAYER_H
#define MULTIRECIP_CORE_RESIDUAL_RESIDUAL_LAYER_H

#include <cstddef>
#include <vector>

#include "core/base/table.h"
#include "core/models/design.h"
#include "core/residual/size_classes.h"
#include "core/residual/verdict.h"

namespace multirecip {

// The host words these, by their numbers.
enum class ResidualStatus { kFitted, kEmpty, kForced, kConstant, kTooFewCells, kFailed };

struct ResidualLayer {
  ResidualStatus status = ResidualStatus::kFitted;
  Shape shape;
  Neighbours out_scores;
  Neighbours in_scores;
  std::vector<Place> rows;
  std::vector<Place> cols;
  Table means;          // between classes, with two rows and two columns of zeros after them
  double variance = 0;  // of all cells, by the logistic model
  double shared_leverage =
      0;  // a cell's leverage is its variance times this and its places' inverses

  int nodes() const { return static_cast<int>(rows.size()); }
  bool is_fitted() const { return status == ResidualStatus::kFitted; }
  bool has_free_cells(int node) const {
    return rows[node].inverse_variance > 0 || cols[node].inverse_variance > 0;
  }
};

inline double interpolate(const Table& table, const Place& row, const Place& col) {
  const double* near = table[row.lower] + col.lower;
  const double* far = near + table.stride();
  const double left = near[0] + row.share * (far[0] - near[0]);
  const double right = near[1] + row.share * (far[1] - near[1]);
  return left + col.share * (right - left);
}

// `design` has these layers' covariates, in their order.
std::vector<ResidualLayer> fit_residuals(const std::vector<Layer>& layers, bool binary,
                                         const Design& design, const Engine& engine);

}  // namespace multirecip

#endif
