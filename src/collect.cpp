// Glue for the vectors that hold a value for each of millions of pairs.
#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "convert.h"
#include "core/pairs/headline.h"
#include "host_engine.h"

namespace mr = multirecip;

// A vector whose memory is not yet touched, so that the threads which fill it share that cost.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_unfilled(double size) {
  Rcpp::NumericVector values = Rcpp::no_init(static_cast<R_xlen_t>(size));
#ifdef MADV_HUGEPAGE
  // Large pages take a fraction of the time to map. It is only advice, so a refusal does no harm.
  constexpr std::size_t kLargePage = std::size_t{1} << 21U;
  void* start = values.begin();
  std::size_t bytes = values.size() * sizeof(double);
  if (std::align(kLargePage, kLargePage, start, bytes) != nullptr) {
    madvise(start, bytes / kLargePage * kLargePage, MADV_HUGEPAGE);
  }
#endif
  return values;
}

// glibc keeps what blocks have freed, yet maps new memory for each vector of all pairs.
// [[Rcpp::export(rng = false)]]
void cpp_trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

// Writes each vector of `parts` into that of `wholes`, in place, at `places` counted from 1.
// [[Rcpp::export(rng = false)]]
void cpp_fill_places(const Rcpp::List& wholes, const Rcpp::NumericVector& places,
                     const Rcpp::List& parts, const Rcpp::List& settings) {
  mr::require(wholes.size() == parts.size(), "a block of pairs has other sums than the rest");
  const double* first = places.begin();
  const std::size_t count = places.size();
  double last = 0;
  for (std::size_t k = 0; k < count; ++k) {
    mr::require(first[k] >= 1, "a pair is out of range");
    last = std::max(last, first[k]);
  }
  std::vector<std::pair<double*, const double*>> vectors;
  for (R_xlen_t k = 0; k < wholes.size(); ++k) {
    SEXP whole = wholes[k];
    SEXP part = parts[k];
    mr::require(TYPEOF(whole) == REALSXP && TYPEOF(part) == REALSXP &&
                    Rf_xlength(part) == places.size() &&
                    last <= static_cast<double>(Rf_xlength(whole)),
                "a block of pairs does not fit its place");
    vectors.emplace_back(REAL(whole), REAL(part));
  }
  mr::HostEngine(settings).run(vectors.size(), [&](std::size_t v) {
    const auto [whole, part] = vectors[v];
    for (std::size_t k = 0; k < count; ++k)
      whole[static_cast<std::ptrdiff_t>(first[k]) - 1] = part[k];
  });
}

// Each of `kinds` has the sums, and each layer's `half_total` and whether its fit `converged`.
// `selection` is NULL for all pairs.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_headlines(const Rcpp::List& kinds, SEXP selection, int layers,
                         const Rcpp::List& settings) {
  mr::HeldPairs pairs{layers, static_cast<std::size_t>(layers) * (layers + 1) / 2};
  if (selection != R_NilValue) {
    const auto first = mr::field<INTSXP>(selection, "first");
    const auto second = mr::field<INTSXP>(selection, "second");
    const auto known = [&](int layer) { return layer >= 1 && layer <= layers; };
    mr::require(first.size() == second.size() && std::all_of(first.begin(), first.end(), known) &&
                    std::all_of(second.begin(), second.end(), known),
                "a pair is out of range");
    pairs = {layers, static_cast<std::size_t>(first.size()), first.begin(), second.begin()};
  }
  std::vector<mr::HeldSums> held;
  for (R_xlen_t k = 0; k < kinds.size(); ++k) {
    const Rcpp::List kind = kinds[k];
    const auto values = [&](const char* name, std::size_t size) {
      const auto vector = mr::field<REALSXP>(kind, name);
      mr::require(static_cast<std::size_t>(vector.size()) == size,
                  "its values do not fit its layers");
      return vector.begin();
    };
    const auto converged = mr::field<LGLSXP>(kind, "converged");
    mr::require(converged.size() == layers, "its fits do not fit its layers");
    held.push_back({values("overlap", pairs.size), values("expected", pairs.size),
                    values("variance", pairs.size), values("half_total", layers),
                    converged.begin()});
  }
  const auto or_na = [](double value) { return std::isnan(value) ? NA_REAL : value; };
  Rcpp::List rows;
  for (const mr::Headline& own : mr::headlines(held, pairs, mr::HostEngine(settings))) {
    using Rcpp::Named;
    rows.push_back(Rcpp::List::create(
        Named("pairs") = own.pairs, Named("observed") = or_na(own.median_observed),
        Named("rescaled") = or_na(own.median_rescaled), Named("z_above") = own.z_above,
        Named("z_below") = own.z_below, Named("z_missing") = own.z_missing,
        Named("best_rescaled") = or_na(own.best_rescaled), Named("best_z") = or_na(own.best_z),
        Named("best") = or_na(own.best_place)));
  }
  return rows;
}

// Each layer's total weight. It is exact, since all partial sums are whole numbers below 2^53.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_layer_weights(const Rcpp::List& multiplex) {
  std::vector<double> totals;
  for (const mr::Layer& layer : mr::unpack_unchecked_layers(multiplex)) {
    totals.push_back(std::accumulate(layer.weight, layer.weight + layer.size, 0.0));
  }
  return totals;
}
