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
  std::vector<double> sums(undirected.size());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    sums[k] = mr::shared_dyad_variance(*layers.at(undirected[k] - 1),
                                       *layers.at(directed.at(k) - 1), engine);
  }
  return sums;
}
