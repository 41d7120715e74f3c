// Glue for fits and what follows from them.
#include "convert.h"
#include "host_engine.h"

namespace mr = multirecip;

namespace {

// The layers of a multiplex beside their fits.
struct Fitted {
  std::vector<mr::Layer> layers;
  std::vector<mr::LayerFit> fits;

  Fitted(const Rcpp::List& multiplex, const Rcpp::List& parameters, bool binary)
      : layers(mr::unpack_layers(multiplex)), fits(mr::unpack_fits(parameters, binary)) {
    mr::require(layers.size() == fits.size() && layers[0].nodes == fits[0].nodes(),
                "its parameters belong to other data");
  }
};

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit(const Rcpp::List& multiplex, bool binary, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const std::vector<mr::Layer> layers = mr::unpack_layers(multiplex);
  std::vector<mr::LayerFit> fits(layers.size());
  std::vector<int> iterations(layers.size());
  std::vector<double> error(layers.size());
  engine.run(layers.size(), [&](std::size_t k) {
    const mr::Convergence result = mr::fit_layer(layers[k], mr::family_of(binary), engine, fits[k]);
    iterations[k] = result.iterations;
    error[k] = result.error;
  });
  return Rcpp::List::create(Rcpp::Named("parameters") = mr::pack_fits(fits),
                            Rcpp::Named("iterations") = iterations, Rcpp::Named("error") = error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_means(const Rcpp::List& parameters, bool binary) {
  const mr::LayerFit fit = mr::unpack_fits(parameters, binary).front();
  Rcpp::NumericMatrix means(fit.nodes(), fit.nodes());
  for (int j = 0; j < fit.nodes(); ++j) {
    Rcpp::checkUserInterrupt();
    for (int i = 0; i < fit.nodes(); ++i) means(i, j) = fit.mean(i, j);
  }
  return means;
}

// For each layer, all rows' margins and then all columns'.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_margins(const Rcpp::List& multiplex, const Rcpp::List& parameters, bool binary,
                       const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const Fitted data(multiplex, parameters, binary);
  std::vector<mr::MarginCheck> checks(data.fits.size());
  engine.run(checks.size(), [&](std::size_t k) {
    checks[k] = mr::check_margins(data.layers[k], data.fits[k], engine);
  });
  std::vector<double> observed;
  std::vector<double> excess;
  const auto append = [](std::vector<double>& all, const mr::Margins& more) {
    all.insert(all.end(), more.row.begin(), more.row.end());
    all.insert(all.end(), more.col.begin(), more.col.end());
  };
  for (const mr::MarginCheck& check : checks) {
    append(observed, check.observed);
    append(excess, check.excess);
  }
  return Rcpp::List::create(Rcpp::Named("observed") = observed, Rcpp::Named("excess") = excess);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_log_likelihood(const Rcpp::List& multiplex, const Rcpp::List& parameters,
                                       bool binary, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const Fitted data(multiplex, parameters, binary);
  std::vector<double> values(data.fits.size());
  engine.run(values.size(), [&](std::size_t k) {
    values[k] = mr::log_likelihood(data.layers[k], data.fits[k], engine);
  });
  return values;
}
