// The system for components of many nodes, which holds no table of cells.
#include <algorithm>
#include <optional>

#include "core/approx/interpolated_component.h"
#include "core/fit/iterative_system.h"

namespace multirecip {
namespace {

template <class Model>
class InterpolatedSystem : public IterativeSystem {
 public:
  explicit InterpolatedSystem(const ComponentProblem& problem) : IterativeSystem(problem) {}

  Margins residuals(const Parameters& parameters) override {
    cells_.emplace(problem_.component, parameters, !Model::kBinary, problem_.engine.simd());
    variances_ = cells_->evaluate(Model::variance);
    variance_ = cells_->margins(variances_);
    Margins result = cells_->margins(cells_->evaluate(Model::mean));
    for (std::size_t i = 0; i < result.row.size(); ++i) result.row[i] -= problem_.target.row[i];
    for (std::size_t j = 0; j < result.col.size(); ++j) result.col[j] -= problem_.target.col[j];
    return result;
  }

 private:
  void solve_rows(const std::vector<double>& row_residual, const std::vector<double>& col_step,
                  std::vector<double>& row_step, std::vector<double>& col_effect) override {
    problem_.engine.stop_if_asked();
    if (col_step.empty()) {
      std::fill(row_step.begin(), row_step.end(), 0.0);
    } else {
      cells_->times(variances_, col_step, row_step);
    }
    for (std::size_t i = 0; i < row_step.size(); ++i) {
      row_step[i] = (row_residual[i] - row_step[i]) / variance_.row[i];
    }
    cells_->transposed_times(variances_, row_step, col_effect);
  }

  std::optional<InterpolatedComponent> cells_;
  InterpolatedComponent::Values variances_;
};

}  // namespace

std::unique_ptr<NewtonSystem> interpolated_system(const ComponentProblem& problem) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it loses a unique_ptr in a `?:`.
  return with_model(problem.family, [&](auto model) -> std::unique_ptr<NewtonSystem> {
    return std::make_unique<InterpolatedSystem<decltype(model)>>(problem);
  });
}

}  // namespace multirecip
