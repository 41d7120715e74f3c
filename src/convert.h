// Between R's objects and the core's. Unpacking checks all that the core relies on, so that an
// object changed by hand gives an error and never a crash.
#ifndef MULTIRECIP_CONVERT_H
#define MULTIRECIP_CONVERT_H

#include <Rcpp.h>

#include <vector>

#include "core/base/require.h"
#include "core/fit/layer_fit.h"
#include "core/pairs/pair_sums.h"

namespace multirecip {

inline Family family_of(bool binary) { return binary ? Family::kBinary : Family::kWeighted; }

// Views into `multiplex`, which must outlive them.
std::vector<Layer> unpack_layers(const Rcpp::List& multiplex);
// One or more of them, by their positions from 1.
std::vector<Layer> pick_layers(const std::vector<Layer>& layers, const std::vector<int>& positions);
Rcpp::List pack_links(const Links* layers, std::size_t count);

std::vector<LayerFit> unpack_fits(const Rcpp::List& parameters, bool binary);
Rcpp::List pack_fits(const std::vector<LayerFit>& fits);

PairList unpack_pairs(const Rcpp::List& pairs, std::size_t layers);
Rcpp::List pack_sums(const PairSums& sums, const char* first_name, const char* second_name);

}  // namespace multirecip

#endif
