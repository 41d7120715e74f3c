#include "core/residual/residual_layer.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>
#include <utility>

#include "core/residual/bent_fit.h"
#include "core/residual/scores.h"

namespace multirecip {
namespace {

// Up to here every node is a class of its own, since its own cell matters and classes save little.
constexpr int kMostSingleNodes = 48;
// What interpolation smooths away grows with the nodes, and up to here is lost in the noise.
constexpr int kMostSmoothedNodes = 72;
// Thousands of separate components would need tables of gigabytes.
constexpr double kMostClassCells = 3000.0 * 3000;
// Free cells beyond the parameters fitted to them.
constexpr double kLeastFreedom = 8;
// Far below what could show in a correlation.
constexpr double kTolerance = 1e-7;
// On covariates scaled to a range of 1. It keeps one that separates the cells finite.
constexpr double kCovariateRidge = 1e-5;

class ResidualFitter {
 public:
  ResidualFitter(const Layer& layer, std::size_t position, bool binary, const Design& design)
      : layer_(layer),
        position_(position),
        design_(design),
        scores_(score_links(layer, binary, design.allowed)),
        singly_(design.terms > 0 || design.allowed.has_mask() || layer.nodes <= kMostSingleNodes),
        rows_(
            classify(scores_.rows, scores_.unit, scores_.levels.row, scores_.levels.col, singly_)),
        cols_(
            classify(scores_.cols, scores_.unit, scores_.levels.col, scores_.levels.row, singly_)) {
    if (!singly_ && static_cast<double>(rows_.size()) * cols_.size() > kMostClassCells) {
      throw std::bad_alloc();
    }
    count_cells();
  }

  ResidualLayer fit(const Engine& engine) {
    ResidualLayer result{status(), {}, {}, {}, rows_.places, cols_.places, Table(), 0, 0};
    if (!result.is_fitted()) return result;
    const std::vector<Table> covariates = scaled_covariates();
    Regression problem{Link::kLogistic, response_, trials_, {}, {}, kTolerance};
    for (const Table& covariate : covariates) problem.covariates.push_back(&covariate);
    problem.ridge.assign(covariates.size(), kCovariateRidge);
    const RegressionFit fit = fit_with_bends(problem, score_squares(), engine);
    if (!(fit.convergence.error <= kTolerance)) {
      result.status = ResidualStatus::kFailed;
      return result;
    }
    result.means = free_means(fit.mean);
    const Margins& sums = fit.variance_sums;
    result.variance = std::accumulate(sums.row.begin(), sums.row.end(), 0.0);
    // The rows and the columns each count the overall level.
    result.shared_leverage = -1 / result.variance;
    spread_variance(sums.row, rows_, result.rows);
    spread_variance(sums.col, cols_, result.cols);
    for (Neighbours* links : {&scores_.rows, &scores_.cols}) {
      for (double& score : links->weight) score *= scores_.unit;
    }
    result.shape = shape_of(result.means);
    if (!singly_ && layer_.nodes > kMostSmoothedNodes) undo_smoothing(result.means, rows_, cols_);
    result.out_scores = std::move(scores_.rows);
    result.in_scores = std::move(scores_.cols);
    return result;
  }

 private:
  // Calls visit(row class, column class, row node, column node) for the cells between free nodes.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (int i = 0; i < layer_.nodes; ++i) {
      if (rows_.of_node[i] == rows_.size()) continue;
      for (int j = 0; j < layer_.nodes; ++j) {
        if (cols_.of_node[j] < cols_.size()) visit(rows_.of_node[i], cols_.of_node[j], i, j);
      }
    }
  }

  void count_cells() {
    trials_ = Table(rows_.size(), cols_.size());
    response_ = Table(rows_.size(), cols_.size());
    for (int r = 0; r < rows_.size(); ++r) {
      for (int c = 0; c < cols_.size(); ++c) {
        if (rows_.level[r] == cols_.level[c]) trials_[r][c] = rows_.members[r] * cols_.members[c];
      }
    }
    if (design_.allowed.has_mask()) {
      for_each_cell([&](int r, int c, int i, int j) { trials_[r][c] *= design_.allowed(i, j); });
    }
    const Neighbours& links = scores_.rows;
    for (int i = 0; i < layer_.nodes; ++i) {
      const int r = rows_.of_node[i];
      const int own = cols_.of_node[i];
      if (r < rows_.size() && own < cols_.size() && trials_[r][own] > 0) trials_[r][own] -= 1;
      for (int k = links.start[i]; k < links.start[i + 1]; ++k) {
        response_[r][cols_.of_node[links.partner[k]]] += links.weight[k] * scores_.unit;
      }
    }
  }

  double score_squares() const {
    const std::vector<double>& scores = scores_.rows.weight;
    return std::inner_product(scores.begin(), scores.end(), scores.begin(), 0.0) * scores_.unit *
           scores_.unit;
  }

  ResidualStatus status() const {
    const std::vector<double>& scores = scores_.rows.weight;
    if (scores.empty()) return layer_.size == 0 ? ResidualStatus::kEmpty : ResidualStatus::kForced;
    double cells = 0;
    for (int r = 0; r < rows_.size(); ++r) {
      cells = std::accumulate(trials_[r], trials_[r] + cols_.size(), cells);
    }
    const auto [least, most] = std::minmax_element(scores.begin(), scores.end());
    if (*least == *most && cells == static_cast<double>(scores.size())) {
      return ResidualStatus::kConstant;
    }
    const double effects = std::accumulate(rows_.members.begin(), rows_.members.end(), -1.0) +
                           std::accumulate(cols_.members.begin(), cols_.members.end(), 0.0);
    const double freedom = (cells - effects) / (layer_.directed ? 1 : 2) - design_.terms;
    return freedom < kLeastFreedom ? ResidualStatus::kTooFewCells : ResidualStatus::kFitted;
  }

  std::vector<Table> scaled_covariates() const {
    std::vector<Table> tables;
    for (int term = 0; term < design_.terms; ++term) {
      const double* all = design_.covariate(position_, term);
      const auto value = [&](int i, int j) {
        return all[static_cast<std::size_t>(i) * layer_.nodes + j];
      };
      double least = HUGE_VAL;
      double most = -HUGE_VAL;
      for_each_cell([&](int r, int c, int i, int j) {
        if (trials_[r][c] == 0) return;
        least = std::min(least, value(i, j));
        most = std::max(most, value(i, j));
      });
      if (!(most > least)) continue;
      Table& table = tables.emplace_back(rows_.size(), cols_.size());
      const double scale = 1 / (most - least);
      for_each_cell([&](int r, int c, int i, int j) {
        if (trials_[r][c] > 0) table[r][c] = (value(i, j) - least) * scale;
      });
    }
    return tables;
  }

  // A class that meets another only in a node's own cell still lends its mean to its neighbours.
  Table free_means(const Table& fitted) const {
    Table means(rows_.size() + 2, cols_.size() + 2);
    for (int r = 0; r < rows_.size(); ++r) {
      for (int c = 0; c < cols_.size(); ++c) {
        const bool is_free = singly_ ? trials_[r][c] > 0 : rows_.level[r] == cols_.level[c];
        if (is_free) means[r][c] = fitted[r][c];
      }
    }
    return means;
  }

  // By the means of the classes, which is near enough for a correction.
  Shape shape_of(const Table& means) const {
    double squares = 0;
    Shape sums;
    const auto add = [&](double residual, double cells) {
      squares += cells * residual * residual;
      sums.third += cells * residual * residual * residual;
      sums.fourth += cells * residual * residual * residual * residual;
    };
    for (int r = 0; r < rows_.size(); ++r) {
      for (int c = 0; c < cols_.size(); ++c) add(-means[r][c], trials_[r][c]);
    }
    const Neighbours& links = scores_.rows;
    for (int i = 0; i < layer_.nodes; ++i) {
      for (int k = links.start[i]; k < links.start[i + 1]; ++k) {
        const double mean = means[rows_.of_node[i]][cols_.of_node[links.partner[k]]];
        add(links.weight[k] - mean, 1);
        add(-mean, -1);
      }
    }
    return {sums.third / squares, sums.fourth / squares};
  }

  static void spread_variance(const std::vector<double>& by_class, const SizeClasses& classes,
                              std::vector<Place>& places) {
    const auto of_member = [&](int k) { return by_class[k] / classes.members[k]; };
    for (Place& place : places) {
      if (place.lower == classes.size()) continue;
      double variance = of_member(place.lower);
      if (place.share > 0) variance += place.share * (of_member(place.lower + 1) - variance);
      place.inverse_variance = 1 / std::max(variance, 1e-100);
    }
  }

  const Layer& layer_;
  std::size_t position_;
  const Design& design_;
  Scores scores_;
  bool singly_;
  SizeClasses rows_;
  SizeClasses cols_;
  Table trials_;
  Table response_;
};

}  // namespace

std::vector<ResidualLayer> fit_residuals(const std::vector<Layer>& layers, bool binary,
                                         const Design& design, const Engine& engine) {
  std::vector<ResidualLayer> fits(layers.size());
  engine.run(layers.size(), [&](std::size_t k) {
    fits[k] = ResidualFitter(layers[k], k, binary, design).fit(engine);
  });
  return fits;
}

}  // namespace multirecip
