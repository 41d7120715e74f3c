// Glue for fits and what follows from them.
#include <algorithm>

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

struct FitBatch {
  mr::Family family;
  std::vector<mr::Layer> layers;
  std::vector<mr::LayerFit> fits;
  std::vector<int> iterations;
  std::vector<double> error;

  FitBatch(SEXP multiplex, bool binary)
      : family(mr::family_of(binary)),
        layers(mr::unpack_layers(multiplex)),
        fits(layers.size()),
        iterations(layers.size()),
        error(layers.size()) {}

  std::pair<bool, int> effort(std::size_t k) const {
    return {family == mr::Family::kWeighted, layers[k].size};
  }

  void fit(std::size_t k, const mr::Engine& engine) {
    const mr::Convergence result = mr::fit_layer(layers[k], family, engine, fits[k]);
    iterations[k] = result.iterations;
    error[k] = result.error;
  }
};

}  // namespace

// Several multiplexes, each under its own model. Their layers share one queue, the slowest first,
// so that no thread waits while another fits one large layer.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit(const Rcpp::List& multiplexes, const std::vector<bool>& binary,
                   const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  std::vector<FitBatch> batches;
  batches.reserve(binary.size());
  std::vector<std::pair<FitBatch*, std::size_t>> tasks;
  for (R_xlen_t b = 0; b < multiplexes.size(); ++b) {
    FitBatch& batch = batches.emplace_back(multiplexes[b], binary.at(b));
    for (std::size_t k = 0; k < batch.layers.size(); ++k) tasks.emplace_back(&batch, k);
  }
  std::stable_sort(tasks.begin(), tasks.end(), [](const auto& x, const auto& y) {
    return x.first->effort(x.second) > y.first->effort(y.second);
  });
  engine.run(tasks.size(), [&](std::size_t k) { tasks[k].first->fit(tasks[k].second, engine); });
  Rcpp::List models;
  for (const FitBatch& batch : batches) {
    models.push_back(Rcpp::List::create(Rcpp::Named("parameters") = mr::pack_fits(batch.fits),
                                        Rcpp::Named("iterations") = batch.iterations,
                                        Rcpp::Named("error") = batch.error));
  }
  return models;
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
