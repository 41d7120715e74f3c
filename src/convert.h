// Between R's objects and the core's. Unpacking checks all that the core relies on, so that an
// object changed by hand gives an error and never a crash.
#ifndef MULTIRECIP_CONVERT_H
#define MULTIRECIP_CONVERT_H

#include <Rcpp.h>

#include <string>
#include <vector>

#include "core/base/require.h"
#include "core/fit/layer_fit.h"
#include "core/pairs/pair_sums.h"

namespace multirecip {

// "binary" or "weighted".
Family family_named(const std::string& type);

// Without coercion, which would make a copy that dies before the views into it.
template <int kType>
Rcpp::Vector<kType> field(const Rcpp::List& object, const char* name) {
  require(object.containsElementNamed(name), "a part of it is missing");
  SEXP value = object[name];
  require(TYPEOF(value) == kType, "a part of it has the wrong type");
  return value;
}

// Views into `multiplex`, which must outlive them.
std::vector<Layer> unpack_layers(const Rcpp::List& multiplex);
// The same, for a caller that will validate() each layer it uses.
std::vector<Layer> unpack_unchecked_layers(const Rcpp::List& multiplex);
// Those that `multiplex` lists as `chosen`, or else all, checked on the engine's threads.
std::vector<Layer> unpack_chosen_layers(const Rcpp::List& multiplex, const Engine& engine);
// One or more of them, by their positions from 1.
std::vector<Layer> pick_layers(const std::vector<Layer>& layers, const std::vector<int>& positions);
Rcpp::List pack_links(const Links* layers, std::size_t count);

std::vector<LayerFit> unpack_fits(const Rcpp::List& parameters, Family family);
Rcpp::List pack_fits(const std::vector<LayerFit>& fits);

PairList unpack_pairs(const Rcpp::List& pairs, std::size_t layers);

template <class Sums>
struct SumName {
  const char* name;
  double Sums::*member;
};

// A list by measure and then by name, of a value for each pair. Most of its time goes on touching
// new memory, which the threads share.
template <class Sums>
Rcpp::List pack_sums(const PairSums<Sums>& sums, const std::vector<SumName<Sums>>& names,
                     const Engine& engine) {
  const auto pack = [&](const Untouched<Sums>& by_pair) {
    Rcpp::List packed;
    for (const SumName<Sums>& sum : names) {
      Rcpp::NumericVector values = Rcpp::no_init(static_cast<R_xlen_t>(by_pair.size()));
      double* const out = values.begin();
      engine.run_in_batches(by_pair.size(),
                            [&](std::size_t k) { out[k] = by_pair[k].*sum.member; });
      packed[sum.name] = values;
    }
    return packed;
  };
  return Rcpp::List::create(Rcpp::Named("multiplexity") = pack(sums.multiplexity),
                            Rcpp::Named("multireciprocity") = pack(sums.multireciprocity));
}

}  // namespace multirecip

#endif
