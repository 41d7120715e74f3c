#include "convert.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <new>

namespace multirecip {
namespace {

struct SideNames {
  const char* high;
  const char* low;
  const char* level;
};
constexpr SideNames kRowNames{"row", "row_low", "row_level"};
constexpr SideNames kColNames{"col", "col_low", "col_level"};

}  // namespace

Family family_named(const std::string& type) {
  require(type == "binary" || type == "weighted", "its type is unknown");
  return type == "binary" ? Family::kBinary : Family::kWeighted;
}

std::vector<Layer> unpack_unchecked_layers(const Rcpp::List& multiplex) {
  const auto offsets = field<INTSXP>(multiplex, "offsets");
  const auto from = field<INTSXP>(multiplex, "from");
  const auto to = field<INTSXP>(multiplex, "to");
  const auto weight = field<REALSXP>(multiplex, "weight");
  const int nodes = static_cast<int>(field<STRSXP>(multiplex, "nodes").size());
  const bool directed = Rcpp::as<bool>(multiplex["directed"]);
  require(nodes > 0 && offsets.size() > 1 && offsets[0] == 0 &&
              std::is_sorted(offsets.begin(), offsets.end()) &&
              offsets[offsets.size() - 1] == from.size() && to.size() == from.size() &&
              weight.size() == from.size(),
          "its parts do not agree in length");
  std::vector<Layer> layers;
  for (R_xlen_t k = 0; k + 1 < offsets.size(); ++k) {
    const int start = offsets[k];
    layers.push_back({nodes, directed, offsets[k + 1] - start, from.begin() + start,
                      to.begin() + start, weight.begin() + start});
  }
  return layers;
}

std::vector<Layer> unpack_layers(const Rcpp::List& multiplex) {
  std::vector<Layer> layers = unpack_unchecked_layers(multiplex);
  for (const Layer& layer : layers) validate(layer);
  return layers;
}

std::vector<Layer> unpack_chosen_layers(const Rcpp::List& multiplex, const Engine& engine) {
  std::vector<Layer> layers = unpack_unchecked_layers(multiplex);
  if (multiplex.containsElementNamed("chosen")) layers = pick_layers(layers, multiplex["chosen"]);
  engine.run(layers.size(), [&](std::size_t k) { validate(layers[k]); });
  return layers;
}

std::vector<Layer> pick_layers(const std::vector<Layer>& layers,
                               const std::vector<int>& positions) {
  require(!positions.empty(), "no layer is chosen");
  std::vector<Layer> picked;
  picked.reserve(positions.size());
  for (const int position : positions) picked.push_back(layers.at(position - 1));
  return picked;
}

Rcpp::List pack_links(const Links* layers, std::size_t count) {
  std::vector<int> offsets{0};
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t end = offsets.back() + layers[k].from.size();
    if (end > INT_MAX) throw std::bad_alloc();
    offsets.push_back(static_cast<int>(end));
  }
  Rcpp::IntegerVector from(offsets.back());
  Rcpp::IntegerVector to(offsets.back());
  Rcpp::NumericVector weight(offsets.back());
  for (std::size_t k = 0; k < count; ++k) {
    std::copy(layers[k].from.begin(), layers[k].from.end(), from.begin() + offsets[k]);
    std::copy(layers[k].to.begin(), layers[k].to.end(), to.begin() + offsets[k]);
    std::copy(layers[k].weight.begin(), layers[k].weight.end(), weight.begin() + offsets[k]);
  }
  return Rcpp::List::create(Rcpp::Named("offsets") = offsets, Rcpp::Named("from") = from,
                            Rcpp::Named("to") = to, Rcpp::Named("weight") = weight);
}

std::vector<LayerFit> unpack_fits(const Rcpp::List& parameters, Family family) {
  const auto shape = field<REALSXP>(parameters, kRowNames.high);
  require(Rf_isMatrix(shape) != 0 && shape.size() > 0, "its parameters are no matrix");
  const int nodes = Rf_nrows(shape);
  std::vector<LayerFit> fits(Rf_ncols(shape));
  for (const bool of_rows : {true, false}) {
    const SideNames& names = of_rows ? kRowNames : kColNames;
    const auto high = field<REALSXP>(parameters, names.high);
    const auto low = field<REALSXP>(parameters, names.low);
    const auto level = field<INTSXP>(parameters, names.level);
    require(
        high.size() == shape.size() && low.size() == shape.size() && level.size() == shape.size(),
        "its parameters do not agree in length");
    R_xlen_t at = 0;
    for (LayerFit& fit : fits) {
      fit.family = family;
      for (int i = 0; i < nodes; ++i, ++at) {
        require(std::isfinite(high[at] + low[at]) && level[at] >= 0 && level[at] < 2 * nodes,
                "its parameters are out of range");
        (of_rows ? fit.parameters.row : fit.parameters.col).push_back({high[at], low[at]});
        (of_rows ? fit.levels.row : fit.levels.col).push_back(level[at]);
      }
    }
  }
  return fits;
}

Rcpp::List pack_fits(const std::vector<LayerFit>& fits) {
  const int nodes = fits.front().nodes();
  const int layers = static_cast<int>(fits.size());
  Rcpp::List parameters;
  for (const bool of_rows : {true, false}) {
    Rcpp::NumericMatrix high(nodes, layers);
    Rcpp::NumericMatrix low(nodes, layers);
    Rcpp::IntegerMatrix level(nodes, layers);
    for (int k = 0; k < layers; ++k) {
      for (int i = 0; i < nodes; ++i) {
        const Precise value = (of_rows ? fits[k].parameters.row : fits[k].parameters.col)[i];
        high(i, k) = value.high;
        low(i, k) = value.low;
        level(i, k) = (of_rows ? fits[k].levels.row : fits[k].levels.col)[i];
      }
    }
    const SideNames& names = of_rows ? kRowNames : kColNames;
    parameters[names.high] = high;
    parameters[names.low] = low;
    parameters[names.level] = level;
  }
  return parameters;
}

PairList unpack_pairs(const Rcpp::List& pairs, std::size_t layers) {
  PairList list{Rcpp::as<std::vector<int>>(pairs["first"]),
                Rcpp::as<std::vector<int>>(pairs["second"]),
                {Rcpp::as<bool>(pairs["multiplexity"]), Rcpp::as<bool>(pairs["multireciprocity"])},
                Rcpp::as<bool>(pairs["directed"])};
  require(list.first.size() == list.second.size(), "its pairs do not agree in length");
  if (pairs.containsElementNamed("undirected")) {
    list.mirrored = Rcpp::as<std::vector<bool>>(pairs["undirected"]);
    require(list.mirrored.size() == layers, "its layers' directions do not fit its layers");
  }
  for (std::vector<int>* side : {&list.first, &list.second}) {
    for (int& layer : *side) {
      require(layer >= 1 && static_cast<std::size_t>(layer) <= layers, "a pair is out of range");
      --layer;
    }
  }
  return list;
}

}  // namespace multirecip
