// A weighted fit as the series needs it, and the cells of a pair that the series gets wrong.
//
// In the gauge of set_gauge() no parameter is negative but perhaps the hub's row. So the series
// leaves that row out, and it cannot help taking in each node's own cell. Both are single lines.
#ifndef MULTIRECIP_CORE_PAIRS_SERIES_LAYER_H
#define MULTIRECIP_CORE_PAIRS_SERIES_LAYER_H

#include <vector>

#include "core/base/table.h"
#include "core/fit/layer_fit.h"
#include "core/pairs/pair_sums.h"

namespace multirecip {

class SeriesLayer {
 public:
  SeriesLayer() = default;
  explicit SeriesLayer(const LayerFit& fit);

  // How many terms reach any of its cells. None if the series cannot serve the layer.
  int terms() const { return terms_; }

  struct Line {
    int node;
    double parameter;
  };
  // The rows but for the hub's, or the columns, that have free cells.
  const std::vector<Line>& lines(bool of_columns) const { return of_columns ? cols_ : rows_; }

  struct Corrections {
    ByMeasure<Moments> hubs;  // to add
    Moments own_cells;        // to take off, in both measures
  };
  Corrections corrections(const SeriesLayer& other, Simd simd) const;

 private:
  // Lines of CellCode<Geometric>: of expm1(t), and of expm1 of one parameter alone.
  enum Code { kHubRow, kOwnCell, kRowPart, kColPart, kCodeCount };

  int terms_ = 0;
  int hub_ = 0;
  std::vector<Line> rows_;
  std::vector<Line> cols_;
  Table codes_;
};

}  // namespace multirecip

#endif
