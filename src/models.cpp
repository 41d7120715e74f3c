#include "models.h"

#include <stdexcept>
#include <utility>

#include "convert.h"
#include "core/fit/fit_means.h"

namespace multirecip {
namespace {

template <Family kFamily>
FittedLayers configuration_means(const Rcpp::List& parameters, SEXP /*design*/,
                                 const Engine& /*engine*/) {
  FittedLayers layers;
  for (LayerFit& fit : unpack_fits(parameters, kFamily)) {
    layers.push_back(std::make_unique<FitMeans>(std::move(fit)));
  }
  return layers;
}

struct NullModel {
  const char* name;
  FittedLayers (*unpack)(const Rcpp::List& parameters, SEXP design, const Engine& engine);
};

constexpr NullModel kNullModels[] = {
    {"binary", configuration_means<Family::kBinary>},
    {"weighted", configuration_means<Family::kWeighted>},
};

}  // namespace

FittedLayers unpack_means(const std::string& model, const Rcpp::List& parameters, SEXP design,
                          const Engine& engine) {
  for (const NullModel& entry : kNullModels) {
    if (model == entry.name) return entry.unpack(parameters, design, engine);
  }
  throw std::invalid_argument("its null model is unknown");
}

}  // namespace multirecip
