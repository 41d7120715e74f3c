#include "core/apps/von_neumann.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace multirecip {
namespace {

constexpr std::size_t kRangesPerTask = 16;
constexpr double kNegligible = 1e-100;  // beside a trace of 1

// Fills the lower triangle only, which is all that the solver reads.
void add_laplacian(const Layer& layer, bool binary, Eigen::MatrixXd& sum) {
  for (int k = 0; k < layer.size; ++k) {
    const int i = layer.from[k] - 1;
    const int j = layer.to[k] - 1;
    const double weight = binary ? 1 : layer.weight[k];
    sum(i, i) += weight;
    sum(j, j) += weight;
    sum(std::max(i, j), std::min(i, j)) -= weight;
  }
}

// Householder's reduction of a lower triangle, in place, with one pass over each column for the
// product and one for the update. Eigen's own cannot be interrupted, and draws a false warning from
// GCC.
void make_tridiagonal(Eigen::MatrixXd& matrix, const Engine& engine) {
  for (Eigen::Index size = matrix.rows() - 1; size > 1; --size) {
    engine.stop_if_asked();
    auto column = matrix.col(matrix.rows() - size - 1).tail(size);
    const double length = std::copysign(column.norm(), column[0]);
    if (std::abs(length) < kNegligible) continue;
    Eigen::VectorXd normal = column;
    normal[0] += length;
    normal.normalize();
    column[0] = -length;

    auto rest = matrix.bottomRightCorner(size, size);
    Eigen::VectorXd image = Eigen::VectorXd::Zero(size);
    for (Eigen::Index j = 0; j < size; ++j) {
      const Eigen::Index below = size - j - 1;
      image[j] += rest.col(j).tail(below + 1).dot(normal.tail(below + 1));
      image.tail(below) += normal[j] * rest.col(j).tail(below);
    }
    image = 2 * (image - image.dot(normal) * normal);
    for (Eigen::Index j = 0; j < size; ++j) {
      rest.col(j).tail(size - j) -=
          image[j] * normal.tail(size - j) + normal[j] * image.tail(size - j);
    }
  }
}

double entropy_of(const Eigen::MatrixXd& laplacian, const Engine& engine) {
  std::vector<int> linked;
  for (int i = 0; i < laplacian.rows(); ++i) {
    if (laplacian(i, i) > 0) linked.push_back(i);
  }
  // Two nodes have the one eigenvalue 1, and so no entropy.
  const int size = static_cast<int>(linked.size());
  if (size <= 2) return 0;
  const double trace = laplacian.trace();
  Eigen::MatrixXd density = Eigen::MatrixXd::Zero(size, size);
  for (int j = 0; j < size; ++j) {
    for (int i = j; i < size; ++i) density(i, j) = laplacian(linked[i], linked[j]) / trace;
  }
  make_tridiagonal(density, engine);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(density.diagonal(), density.diagonal(-1), Eigen::EigenvaluesOnly);
  if (solver.info() != Eigen::Success) throw std::runtime_error("eigenvalues did not converge");
  double entropy = 0;
  for (int k = 0; k < size; ++k) {
    const double value = solver.eigenvalues()[k];
    if (value > 0) entropy -= value * std::log2(value);
  }
  return entropy;
}

}  // namespace

std::vector<double> von_neumann_entropies(const std::vector<Layer>& layers,
                                          const std::vector<LayerRange>& ranges, bool binary,
                                          const Engine& engine) {
  std::vector<double> entropies(ranges.size());
  engine.run((ranges.size() + kRangesPerTask - 1) / kRangesPerTask, [&](std::size_t task) {
    Eigen::MatrixXd sum;
    LayerRange held{-1, -1};
    const std::size_t last = std::min(ranges.size(), (task + 1) * kRangesPerTask);
    for (std::size_t k = task * kRangesPerTask; k < last; ++k) {
      engine.stop_if_asked();
      const LayerRange range = ranges[k];
      if (range.begin != held.begin || range.end < held.end) {
        sum.setZero(layers[0].nodes, layers[0].nodes);
        held = {range.begin, range.begin};
      }
      for (; held.end < range.end; ++held.end) add_laplacian(layers[held.end], binary, sum);
      entropies[k] = entropy_of(sum, engine);
    }
  });
  return entropies;
}

}  // namespace multirecip
