#include "core/residual/pair_verdicts.h"

#include "core/residual/pair_evidence.h"
#include "core/residual/pair_spreads.h"

namespace multirecip {
namespace {

Question question_of(int first, int second, bool turned, bool net) {
  Question question{{first, false}, {second, turned}, {}};
  if (net && turned && first != second) question.given = {{first, true}, {second, false}};
  return question;
}

Verdict verdict_of(const Evidence& evidence, const Spread* spread) {
  const bool has_error = spread != nullptr && evidence.has_variation();
  return {evidence.correlation(), evidence.statistic(),
          has_error ? evidence.std_error(*spread) : kNoValue};
}

bool is_testable(const ResidualLayers& layers, const PairList& pairs, std::size_t k, bool turned) {
  return pairs.wanted.of(turned) && (turned || pairs.first[k] != pairs.second[k]) &&
         layers[pairs.first[k]].is_fitted() && layers[pairs.second[k]].is_fitted();
}

void inquire(const ResidualLayers& layers, const PairList& pairs, VerdictOptions options,
             const Engine& engine, PairSums<Verdict>& verdicts) {
  engine.run(pairs.size(), [&](std::size_t k) {
    if (!is_testable(layers, pairs, k, false) && !is_testable(layers, pairs, k, true)) return;
    const Inquiry inquiry(layers, {pairs.first[k], pairs.second[k]}, engine);
    for (const bool turned : {false, true}) {
      if (!is_testable(layers, pairs, k, turned)) continue;
      const Finding found =
          inquiry.answer(question_of(pairs.first[k], pairs.second[k], turned, options.net));
      verdicts.of(turned)[k] =
          verdict_of(found.evidence, options.intervals ? &found.spread : nullptr);
    }
  });
}

void multiply(const ResidualLayers& layers, const PairList& pairs, bool intervals,
              const Engine& engine, PairSums<Verdict>& verdicts) {
  const PairEvidence evidence(layers, pairs, engine);
  const PairSums<Spread> spreads =
      intervals ? pair_spreads(layers, pairs, evidence, engine) : PairSums<Spread>({}, engine);
  for (const bool turned : {false, true}) {
    engine.run_in_batches(pairs.size(), [&](std::size_t k) {
      if (!is_testable(layers, pairs, k, turned)) return;
      verdicts.of(turned)[k] =
          verdict_of(evidence.of(k, turned), intervals ? &spreads.of(turned)[k] : nullptr);
    });
  }
}

}  // namespace

PairSums<Verdict> pair_verdicts(const ResidualLayers& layers, const PairList& pairs,
                                VerdictOptions options, const Engine& engine) {
  PairSums<Verdict> verdicts(pairs, engine);
  const bool has_kernel = layers.visits_all() && engine.route() != Route::kGeneral;
  PairList by_kernel = pairs;
  PairList by_inquiry = pairs;
  by_kernel.wanted = {has_kernel && pairs.wanted.multiplexity,
                      has_kernel && pairs.wanted.multireciprocity && !options.net};
  for (const bool turned : {false, true}) {
    by_inquiry.wanted.of(turned) = pairs.wanted.of(turned) && !by_kernel.wanted.of(turned);
  }
  const auto wants_any = [](const PairList& list) {
    return list.wanted.multiplexity || list.wanted.multireciprocity;
  };
  if (wants_any(by_kernel)) multiply(layers, by_kernel, options.intervals, engine, verdicts);
  if (wants_any(by_inquiry)) inquire(layers, by_inquiry, options, engine, verdicts);
  return verdicts;
}

}  // namespace multirecip
