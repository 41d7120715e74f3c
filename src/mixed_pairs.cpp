// Glue for pairs of an undirected layer and a directed one.
#include "convert.h"
#include "core/pairs/shared_dyads.h"
#include "host_engine.h"
#include "models.h"

namespace mr = multirecip;

// A value for each pair. `undirected` and `directed` hold positions, from 1.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_shared_dyad_variance(const std::string& model, const Rcpp::List& parameters,
                                             SEXP design, const std::vector<int>& undirected,
                                             const std::vector<int>& directed,
                                             const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const mr::FittedLayers layers = mr::unpack_means(model, parameters, design, engine);
  mr::PairList pairs;
  for (const int layer : undirected) pairs.first.push_back(layer - 1);
  for (const int layer : directed) pairs.second.push_back(layer - 1);
  return mr::shared_dyad_variance(layers, pairs, engine);
}
