#include <Rcpp.h>

#include <string>
#include <vector>

#include "core/edge_list.h"

namespace {

using Rcpp::_;

multirecip::Directions parse_directions(const std::string& name) {
  using multirecip::Directions;
  if (name == "keep") return Directions::kKeep;
  if (name == "agree") return Directions::kMustAgree;
  if (name == "sum") return Directions::kSum;
  if (name == "max") return Directions::kMax;
  if (name == "min") return Directions::kMin;
  Rcpp::stop("unknown rule for directions");
}

Rcpp::List pack_links(const multirecip::EdgeList& links) {
  return Rcpp::List::create(_["offsets"] = links.offsets, _["from"] = links.from,
                            _["to"] = links.to, _["weight"] = links.weight);
}

Rcpp::List pack_tally(const multirecip::EdgeTally& tally) {
  return Rcpp::List::create(
      _["self_loops"] = tally.self_loops, _["zero_rows"] = tally.zero_rows,
      _["repeated_rows"] = tally.repeated_rows, _["mirrored_links"] = tally.mirrored_links,
      _["links_lost"] = tally.links_lost, _["links_rounded"] = tally.links_rounded,
      _["weight_lost"] = tally.weight_lost, _["weight_moved"] = tally.weight_moved,
      _["weight_before"] = tally.weight_before, _["largest_weight"] = tally.largest_weight);
}

}  // namespace

// An empty `weight` stands for a weight of 1 in each row. `maps` is empty, or has a map for each of
// `layer`, `from` and `to`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_build_edge_list(const Rcpp::IntegerVector& layer, const Rcpp::IntegerVector& from,
                               const Rcpp::IntegerVector& to, const Rcpp::NumericVector& weight,
                               int n_nodes, int n_layers, const std::string& directions,
                               double unit, const Rcpp::List& maps) {
  const bool weighted = weight.size() > 0;
  if (from.size() != layer.size() || to.size() != layer.size() ||
      (weighted && weight.size() != layer.size())) {
    Rcpp::stop("the columns differ in length");
  }
  const auto tables = Rcpp::as<std::vector<std::vector<int>>>(maps);
  const auto column = [&](const Rcpp::IntegerVector& values, std::size_t k) {
    if (tables.empty()) return multirecip::CodeColumn{values.begin(), nullptr, 0};
    return multirecip::CodeColumn{values.begin(), tables.at(k).data(),
                                  static_cast<int>(tables[k].size())};
  };
  const multirecip::EdgeRows rows{column(layer, 0),
                                  column(from, 1),
                                  column(to, 2),
                                  weighted ? weight.begin() : nullptr,
                                  static_cast<std::size_t>(layer.size()),
                                  n_nodes,
                                  n_layers};
  multirecip::EdgeTally tally;
  const auto links = multirecip::build_edge_list(rows, parse_directions(directions), unit, tally);
  const multirecip::Disagreement& clash = tally.disagreement;
  return Rcpp::List::create(
      _["links"] = pack_links(links), _["tally"] = pack_tally(tally),
      _["disagreement"] = Rcpp::List::create(
          _["layer"] = clash.layer, _["nodes"] = Rcpp::IntegerVector::create(clash.from, clash.to),
          _["weights"] = Rcpp::NumericVector::create(clash.forward, clash.backward)));
}

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_distinct_codes(const Rcpp::IntegerVector& values, int limit) {
  return multirecip::distinct_codes(values.begin(), values.size(), limit);
}

// Each of `groups` lists layers, counted from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_merge_layers(const Rcpp::IntegerVector& offsets, const Rcpp::IntegerVector& from,
                            const Rcpp::IntegerVector& to, const Rcpp::NumericVector& weight,
                            int n_nodes, const Rcpp::List& groups) {
  if (to.size() != from.size() || weight.size() != from.size()) {
    Rcpp::stop("the columns differ in length");
  }
  const multirecip::EdgeListView links{offsets.begin(),
                                       from.begin(),
                                       to.begin(),
                                       weight.begin(),
                                       static_cast<std::size_t>(from.size()),
                                       n_nodes,
                                       static_cast<int>(offsets.size()) - 1};
  return pack_links(
      multirecip::merge_layers(links, Rcpp::as<std::vector<std::vector<int>>>(groups)));
}
