#include "core/residual/dyad_line.h"

#include <algorithm>

namespace multirecip {
namespace {

// The means between one place and each class of the other side.
void blend(const Table& means, const Place& own, bool is_column, int classes, double* line) {
  const std::ptrdiff_t along = is_column ? means.stride() : 1;
  const double* near = is_column ? means[0] + own.lower : means[own.lower];
  const double* far = near + (is_column ? 1 : means.stride());
  for (std::ptrdiff_t k = 0; k < classes; ++k) {
    line[k] = near[k * along] + own.share * (far[k * along] - near[k * along]);
  }
}

}  // namespace

void DyadLine::fill(const ResidualLayer& layer, int node, int first, Simd simd) {
  const int nodes = layer.nodes();
  const int begin = first / kLanes * kLanes;
  for (const bool backward : {false, true}) {
    const Place& own = (backward ? layer.cols : layer.rows)[node];
    const Place* others = (backward ? layer.rows : layer.cols).data();
    double* line = room_.scratch;
    double* mean = room_.mean[backward];
    double* spread = room_.inflation[backward];
    double* score = room_.residual[backward];
    const int classes = std::min(backward ? layer.means.rows() : layer.means.stride(), nodes + 1);
    blend(layer.means, own, backward, classes, line);
    const double own_spread = own.inverse_variance + layer.shared_leverage;
    for (int j = first; j < nodes; ++j) {
      const double* ends = line + others[j].lower;
      mean[j] = ends[0] + others[j].share * (ends[1] - ends[0]);
      spread[j] = own_spread + others[j].inverse_variance;
    }
    std::fill(mean + begin, mean + first, 0.0);
    std::fill(mean + nodes, mean + padded(nodes), 0.0);
    mean[node] = 0;
    std::fill(score + begin, score + padded(nodes), 0.0);
    const Neighbours& links = backward ? layer.in_scores : layer.out_scores;
    for (int k = links.start[node + 1] - 1; k >= links.start[node] && links.partner[k] >= first;
         --k) {
      score[links.partner[k]] = links.weight[k];
    }
  }
  finish(begin, nodes, simd);
}

void DyadLine::fill(const ResidualLayer& layer, int node, const std::vector<int>& partners,
                    Simd simd) {
  const int count = static_cast<int>(partners.size());
  for (const bool backward : {false, true}) {
    const Neighbours& links = backward ? layer.in_scores : layer.out_scores;
    int link = links.start[node + 1] - 1;
    for (int k = count - 1; k >= 0; --k) {
      const Place& row = layer.rows[backward ? partners[k] : node];
      const Place& col = layer.cols[backward ? node : partners[k]];
      const bool linked = link >= links.start[node] && links.partner[link] == partners[k];
      room_.residual[backward][k] = linked ? links.weight[link--] : 0;
      room_.mean[backward][k] = interpolate(layer.means, row, col);
      room_.inflation[backward][k] =
          row.inverse_variance + col.inverse_variance + layer.shared_leverage;
    }
  }
  finish(0, count, simd);
}

// Turns scores into residuals, and the sums of inverse variances into inflations.
void DyadLine::finish(int begin, int end, Simd simd) {
  constexpr double kMostLeverage = 0.9;
  vectorised(simd, [&](auto build) MULTIRECIP_INLINE {
    using Vec = typename decltype(build)::Vec;
    const Vec most = Vec{} + kMostLeverage;
    for (const bool backward : {false, true}) {
      const double* means = room_.mean[backward];
      double* residual = room_.residual[backward];
      double* inflation = room_.inflation[backward];
      for (int j = begin, last = end; j < last; j += kWidth<Vec>) {
        Vec mean;
        Vec leverage;
        load(mean, means + j);
        load(leverage, inflation + j);
        add_to(residual + j, Vec(-mean));
        leverage *= mean - mean * mean;
        leverage = leverage < most ? leverage : most;
        store(inflation + j,
              Vec(((leverage * (15.0 / 128) + 5.0 / 32) * leverage + 0.25) * leverage + 1.0));
      }
    }
  });
}

}  // namespace multirecip
