#include "core/pairs/shared_dyads.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "core/fit/fit_means.h"

namespace multirecip {
namespace {

// Nodes that neither layer tells apart. Two of them stand for the dyads within the class.
struct NodeClass {
  int first;
  int last;
  double size;
};

// Many nodes in sparse layers fall into few classes, since equal margins give equal parameters.
std::vector<NodeClass> node_classes(const CellMeans& one, const CellMeans& other) {
  const auto* one_fit = dynamic_cast<const FitMeans*>(&one);
  const auto* other_fit = dynamic_cast<const FitMeans*>(&other);
  const auto traits = [](const LayerFit& fit, int node) {
    const Precise row = fit.parameters.row[node];
    const Precise col = fit.parameters.col[node];
    return std::tuple(row.high, row.low, col.high, col.low, fit.levels.row[node],
                      fit.levels.col[node]);
  };
  const auto before = [&](int a, int b) {
    if (one_fit == nullptr || other_fit == nullptr) return a < b;
    return std::pair(traits(one_fit->fit(), a), traits(other_fit->fit(), a)) <
           std::pair(traits(one_fit->fit(), b), traits(other_fit->fit(), b));
  };
  std::vector<int> nodes(one.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(), before);
  std::vector<NodeClass> classes;
  for (const int node : nodes) {
    if (classes.empty() || before(classes.back().first, node)) classes.push_back({node, node, 0});
    classes.back().last = node;
    ++classes.back().size;
  }
  return classes;
}

// Of min(U, A) and min(U, B), for three independent cells with these means.
template <class Model>
double covariance(double u, double a, double b) {
  if (Model::kBinary) return u * (1 - u) * a * b;
  const double with_a = Model::mean_of_minimum(u, a);
  const double with_b = Model::mean_of_minimum(u, b);
  return Model::mean_of_minimum(with_a, b) * (1 + with_a + with_b) - with_a * with_b;
}

template <class Model>
double sum_dyads(const CellMeans& undirected, const CellMeans& directed, const Engine& engine) {
  const auto at = [&](int i, int j) {
    const double u = undirected.mean(i, j);
    return u == 0 ? 0 : covariance<Model>(u, directed.mean(i, j), directed.mean(j, i));
  };
  const std::vector<NodeClass> classes = node_classes(undirected, directed);
  double sum = 0;
  for (auto own = classes.begin(); own != classes.end(); ++own) {
    engine.stop_if_asked();
    double row = own->size > 1 ? (own->size - 1) * at(own->first, own->last) : 0;
    for (auto other = classes.begin(); other != own; ++other) {
      row += 2 * other->size * at(own->first, other->first);
    }
    sum += own->size * row;
  }
  return sum;
}

}  // namespace

double shared_dyad_variance(const CellMeans& undirected, const CellMeans& directed,
                            const Engine& engine) {
  return with_model(undirected.family(), [&](auto model) {
    return sum_dyads<decltype(model)>(undirected, directed, engine);
  });
}

}  // namespace multirecip
