// Glue for random layers. A seed is a whole number below 2^53, and each layer has its own stream.
#include "convert.h"
#include "core/sample/sampling.h"
#include "host_engine.h"

namespace mr = multirecip;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw(const Rcpp::List& parameters, bool binary, bool directed,
                    const std::vector<double>& seeds, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const std::vector<mr::LayerFit> fits = mr::unpack_fits(parameters, binary);
  const std::size_t layers = fits.size();
  std::vector<mr::Links> links(seeds.size() * layers);
  engine.run(links.size(), [&](std::size_t k) {
    mr::Random random(static_cast<std::uint64_t>(seeds[k / layers]), k % layers);
    links[k] = mr::draw_layer(fits[k % layers], directed, random, engine);
  });
  Rcpp::List samples(seeds.size());
  for (R_xlen_t k = 0; k < samples.size(); ++k) {
    samples[k] = mr::pack_links(&links[k * layers], layers);
  }
  return samples;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_shuffle(const Rcpp::List& multiplex, bool binary, double seed,
                       const Rcpp::List& settings) {
  const std::vector<mr::Layer> layers = mr::unpack_layers(multiplex);
  std::vector<mr::Links> links(layers.size());
  const mr::HostEngine engine(settings);
  engine.run(layers.size(), [&](std::size_t k) {
    mr::Random random(static_cast<std::uint64_t>(seed), k);
    links[k] = mr::shuffle_layer(layers[k], mr::family_of(binary), random, engine);
  });
  return mr::pack_links(links.data(), links.size());
}
