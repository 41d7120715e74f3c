// Glue for the sums over pairs of layers.
#include "convert.h"
#include "core/infer/calibration.h"
#include "host_engine.h"
#include "models.h"

namespace mr = multirecip;

// If `multiplex` lists `chosen` layers, the pairs count within those.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_overlaps(const Rcpp::List& multiplex, const Rcpp::List& pairs,
                        const Rcpp::List& settings, bool weighted = true) {
  const mr::HostEngine engine(settings);
  const std::vector<mr::Layer> layers = mr::unpack_chosen_layers(multiplex, engine);
  std::vector<mr::SumName<mr::Overlap>> names{{"binary", &mr::Overlap::binary}};
  if (weighted) names.push_back({"weighted", &mr::Overlap::weighted});
  return mr::pack_sums(
      mr::overlaps(layers, mr::unpack_pairs(pairs, layers.size()), engine, weighted), names,
      engine);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_moments(const std::string& model, const Rcpp::List& parameters, SEXP design,
                       const Rcpp::List& pairs, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const mr::FittedLayers layers = mr::unpack_means(model, parameters, design, engine);
  return mr::pack_sums(mr::moments(layers, mr::unpack_pairs(pairs, layers.size()), engine),
                       {{"expected", &mr::Moments::expected}, {"variance", &mr::Moments::variance}},
                       engine);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fitting_effects(const std::string& type, const Rcpp::List& parameters,
                               const Rcpp::List& pairs, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const std::vector<mr::LayerFit> fits = mr::unpack_fits(parameters, mr::family_named(type));
  return mr::pack_sums(
      mr::fitting_effects(fits, mr::unpack_pairs(pairs, fits.size()), engine),
      {{"bias", &mr::FittingEffect::bias}, {"absorbed", &mr::FittingEffect::absorbed}}, engine);
}

// The symmetric matrix whose upper triangle is `values`, column by column.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_unpack_triangle(const Rcpp::NumericVector& values, int size) {
  const R_xlen_t edge = size;
  mr::require(values.size() == edge * (edge + 1) / 2, "its values do not fit its layers");
  Rcpp::NumericMatrix full = Rcpp::no_init_matrix(size, size);
  const double* next = values.begin();
  double* cells = full.begin();
  for (R_xlen_t j = 0; j < edge; ++j) {
    for (R_xlen_t i = 0; i <= j; ++i) cells[j * edge + i] = cells[i * edge + j] = *next++;
  }
  return full;
}
