// Glue for the residual test. A `job` has the `links`, their `design`, the `type`, and whether to
// follow `links_only`. Layers count from 1.
#include <array>

#include "convert.h"
#include "convert_design.h"
#include "core/residual/pair_verdicts.h"
#include "host_engine.h"

namespace mr = multirecip;

namespace {

using Rcpp::_;

mr::ResidualLayers fit_job(const Rcpp::List& job, const mr::Engine& engine) {
  const std::vector<mr::Layer> layers = mr::unpack_chosen_layers(job["links"], engine);
  const mr::Design design = mr::unpack_design(job["design"], layers[0].nodes, layers.size());
  const bool binary = mr::family_named(job["type"]) == mr::Family::kBinary;
  return {mr::fit_residuals(layers, binary, design, engine), !Rcpp::as<bool>(job["links_only"]),
          engine};
}

std::vector<int> statuses(const mr::ResidualLayers& layers) {
  std::vector<int> numbers(layers.size());
  for (int k = 0; k < layers.size(); ++k) numbers[k] = static_cast<int>(layers[k].status);
  return numbers;
}

// `given` is 0 where nothing is taken out.
std::vector<mr::Question> unpack_questions(const Rcpp::List& questions, int layers) {
  const auto first = mr::field<INTSXP>(questions, "first");
  const auto second = mr::field<INTSXP>(questions, "second");
  const auto given = mr::field<INTSXP>(questions, "given");
  const auto turned = mr::field<LGLSXP>(questions, "turned");
  const auto term = [&](int position, bool is_turned) {
    mr::require(position >= 1 && position <= layers, "a layer is out of range");
    return mr::Term{position - 1, is_turned};
  };
  std::vector<mr::Question> unpacked;
  for (R_xlen_t k = 0; k < first.size(); ++k) {
    unpacked.push_back({term(first[k], false), term(second.at(k), turned.at(k) != 0), {}});
    if (given.at(k) != 0) unpacked.back().given.push_back(term(given[k], false));
  }
  return unpacked;
}

// Adds the question's layers to those `named`, and tells whether all are fitted.
bool name_layers(const mr::Question& question, const mr::ResidualLayers& layers,
                 std::vector<int>& named) {
  named.insert(named.end(), {question.first.layer, question.second.layer});
  for (const mr::Term& term : question.given) named.push_back(term.layer);
  return std::all_of(named.begin(), named.end(), [&](int k) { return layers[k].is_fitted(); });
}

std::array<double, 4> values_of(const mr::Finding& found) {
  const mr::Evidence& evidence = found.evidence;
  return {evidence.correlation(), evidence.statistic(), evidence.std_error(found.spread),
          mr::kNoValue};
}

std::array<double, 4> values_of_difference(const mr::Finding& found) {
  return {found.evidence.correlation(), mr::kNoValue, std::sqrt(found.spread.difference_variance()),
          found.other_correlation};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_residual_pairs(const Rcpp::List& job, const Rcpp::List& pairs, bool net,
                              bool intervals, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const mr::ResidualLayers layers = fit_job(job, engine);
  const auto verdicts =
      mr::pair_verdicts(layers, mr::unpack_pairs(pairs, layers.size()), {net, intervals}, engine);
  std::vector<mr::SumName<mr::Verdict>> names{{"correlation", &mr::Verdict::correlation},
                                              {"statistic", &mr::Verdict::statistic}};
  if (intervals) names.push_back({"std_error", &mr::Verdict::std_error});
  return Rcpp::List::create(_["status"] = statuses(layers),
                            _["sums"] = mr::pack_sums(verdicts, names, engine));
}

// A column for each question. With as many questions in `minus`, the spread is the difference's.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_ask_residuals(const Rcpp::List& job, const Rcpp::List& questions,
                             const Rcpp::List& minus, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const mr::ResidualLayers layers = fit_job(job, engine);
  const std::vector<mr::Question> asked = unpack_questions(questions, layers.size());
  const std::vector<mr::Question> others = unpack_questions(minus, layers.size());
  const Rcpp::CharacterVector names{"correlation", "statistic", "std_error", "correlation_minus"};
  Rcpp::NumericMatrix answers(static_cast<int>(names.size()), static_cast<int>(asked.size()));
  std::fill(answers.begin(), answers.end(), mr::kNoValue);
  double* const out = answers.begin();
  engine.run(asked.size(), [&](std::size_t k) {
    std::vector<int> named;
    if (!name_layers(asked[k], layers, named)) return;
    if (!others.empty() && !name_layers(others.at(k), layers, named)) return;
    const mr::Inquiry inquiry(layers, named, engine);
    const std::array<double, 4> values =
        others.empty() ? values_of(inquiry.answer(asked[k]))
                       : values_of_difference(inquiry.difference(asked[k], others[k]));
    std::copy(std::begin(values), std::end(values), out + k * std::size(values));
  });
  Rcpp::rownames(answers) = names;
  return Rcpp::List::create(_["status"] = statuses(layers), _["answers"] = answers);
}

// Of the job's first layer and its last.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_residual_node_sums(const Rcpp::List& job, bool turned, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const mr::ResidualLayers layers = fit_job(job, engine);
  const mr::Question question{{0, false}, {layers.size() - 1, turned}, {}};
  std::vector<double> sums[3];
  std::vector<int> named;
  engine.run(name_layers(question, layers, named) ? 1 : 0, [&](std::size_t /*task*/) {
    const mr::Inquiry inquiry(layers, named, engine);
    sums[0] = inquiry.node_products(question.first, question.second);
    sums[1] = inquiry.node_products(question.first, question.first);
    sums[2] = inquiry.node_products(question.second, question.second);
  });
  return Rcpp::List::create(_["status"] = statuses(layers), _["products"] = sums[0],
                            _["squares_first"] = sums[1], _["squares_second"] = sums[2]);
}

// Of the job's first layer, with sources in rows.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_residual_matrix(const Rcpp::List& job, const Rcpp::List& settings) {
  const mr::HostEngine engine(settings);
  const mr::ResidualLayers layers = fit_job(job, engine);
  const int nodes = layers[0].nodes();
  Rcpp::NumericMatrix residuals(nodes, nodes);
  if (!layers[0].is_fitted()) residuals.fill(NA_REAL);
  mr::DyadLine line(nodes);
  for (int j = 0; j < nodes && layers[0].is_fitted(); ++j) {
    Rcpp::checkUserInterrupt();
    line.fill(layers[0], j, 0, engine.simd());
    std::copy_n(line.residual(true), nodes, residuals.column(j).begin());
  }
  return residuals;
}
