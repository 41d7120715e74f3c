// Glue for the spectral distances between layers.
#include <numeric>

#include "convert.h"
#include "core/apps/von_neumann.h"
#include "host_engine.h"

namespace mr = multirecip;

// The entropy, in bits, of each pair of layers mixed in equal parts: the upper triangle, column by
// column, whose diagonal has each layer's own.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_mixture_entropies(const Rcpp::List& multiplex, const Rcpp::List& settings) {
  std::vector<mr::Layer> layers = mr::unpack_layers(multiplex);
  std::vector<std::vector<double>> shares;
  shares.reserve(layers.size());
  for (mr::Layer& layer : layers) {
    std::vector<double>& share = shares.emplace_back(layer.weight, layer.weight + layer.size);
    const double total = std::accumulate(share.begin(), share.end(), 0.0);
    for (double& weight : share) weight /= total;
    layer.weight = share.data();
  }
  std::vector<mr::Layer> paired;
  std::vector<mr::LayerRange> ranges;
  for (std::size_t second = 0; second < layers.size(); ++second) {
    for (std::size_t first = 0; first <= second; ++first) {
      const int begin = static_cast<int>(paired.size());
      paired.insert(paired.end(), {layers[first], layers[second]});
      ranges.push_back({begin, begin + 2});
    }
  }
  return mr::von_neumann_entropies(paired, ranges, false, mr::HostEngine(settings));
}
