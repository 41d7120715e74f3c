// Glue for the export advantage and for the entropies of a taxonomy.
#include "convert.h"
#include "core/apps/advantage.h"
#include "core/apps/von_neumann.h"
#include "host_engine.h"

namespace mr = multirecip;

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_observed_exports(const Rcpp::List& multiplex) {
  return mr::observed_exports(mr::unpack_layers(multiplex));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_expected_exports(const Rcpp::List& multiplex, bool entropy, double tolerance,
                                const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const std::vector<mr::Layer> layers = mr::unpack_layers(multiplex);
  const mr::Exports exports = entropy ? mr::entropy_exports(layers, tolerance, engine)
                                      : mr::proportional_exports(layers, engine);
  return Rcpp::List::create(Rcpp::Named("expected") = exports.expected,
                            Rcpp::Named("variance") = exports.variance,
                            Rcpp::Named("error") = exports.error);
}

// `first` and `last` are places in `order`, which lists layers. All count from 1.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_von_neumann(const Rcpp::List& multiplex, const std::vector<int>& order,
                                    const std::vector<int>& first, const std::vector<int>& last,
                                    bool binary, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const std::vector<mr::Layer> ordered = mr::pick_layers(mr::unpack_layers(multiplex), order);
  std::vector<mr::LayerRange> ranges;
  for (std::size_t k = 0; k < first.size(); ++k) {
    mr::require(
        1 <= first[k] && first[k] <= last.at(k) && last[k] <= static_cast<int>(order.size()),
        "a branch lies outside the tree");
    ranges.push_back({first[k] - 1, last[k]});
  }
  return mr::von_neumann_entropies(ordered, ranges, binary, engine);
}
