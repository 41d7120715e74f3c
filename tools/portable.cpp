// Runs the core on a simulated multiplex and prints one value a line, for tools/checks/portable.sh
// to compare across processors and systems. The one argument is the most bits a vector may have.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <thread>
#include <vector>

#include "core/approx/series.h"
#include "core/fit/fit_means.h"
#include "core/infer/calibration.h"
#include "core/pairs/pair_sums.h"
#include "core/residual/pair_verdicts.h"

namespace mr = multirecip;

namespace {

constexpr int kNodes = 45;
constexpr int kLayers = 27;

class SerialEngine : public mr::Engine {
 public:
  SerialEngine(mr::Simd simd, mr::Route route) : Engine(1, simd, route) {}
  void run(std::size_t count, const std::function<void(std::size_t)>& task) const override {
    for (std::size_t k = 0; k < count; ++k) task(k);
  }
  void stop_if_asked() const override {}
};

// Whole-number arithmetic only, so that every system makes the same layer. Layers differ in
// density and in the range of their weights, and every fourth has a hub.
mr::Links simulate_layer(int layer) {
  mr::Random random(1, layer);
  mr::Links links;
  for (int i = 0; i < kNodes; ++i) {
    for (int j = 0; j < kNodes; ++j) {
      const bool at_hub = layer % 4 == 0 && (i == layer % 3 || j == layer % 3);
      const bool linked = at_hub || random.below(4 + i * j / (1 + layer)) < 3;
      const std::uint64_t range = std::uint64_t{at_hub ? 50U : 1U} << random.below(2 + layer);
      if (i != j && linked) links.add(i, j, static_cast<double>(1 + random.below(range)));
    }
  }
  return links;
}

template <class Sums>
void print(const char* what, const mr::PairSums<Sums>& sums, double Sums::*one,
           double Sums::*other) {
  for (const bool turned : {false, true}) {
    for (const Sums& pair : sums.of(turned)) {
      for (const double value : {pair.*one, pair.*other}) {
        std::isnan(value) ? std::printf("%s none\n", what) : std::printf("%s %.15e\n", what, value);
      }
    }
  }
}

bool series_keeps_its_bound() {
  for (double t = mr::kLeastExponent; t < 200; t *= 1.01) {
    double mean = 0;
    double variance = 0;
    for (const mr::SeriesTerm& term : mr::series_terms()) {
      mr::BaselineVec factors = {t};
      term.to_factors(factors);
      mean += term.weight * factors[0];
      variance += term.weight * term.rate * factors[0];
    }
    const bool holds = std::abs(mean / mr::Geometric::mean(t) - 1) < mr::kSeriesError &&
                       std::abs(variance / mr::Geometric::variance(t) - 1) < mr::kSeriesError;
    if (!holds) return false;
  }
  return true;
}

bool print_family(mr::Family family, const std::vector<mr::Layer>& layers,
                  const mr::PairList& pairs, mr::Simd simd) {
  bool converged = true;
  std::vector<mr::LayerFit> fits(kLayers);
  for (const mr::Route route : {mr::Route::kInterpolated, mr::Route::kDirect, mr::Route::kAuto}) {
    const SerialEngine engine(simd, route);
    mr::FittedLayers means;
    for (int k = 0; k < kLayers; ++k) {
      converged = mr::fit_layer(layers[k], family, engine, fits[k]).error < 1e-10 && converged;
      means.push_back(std::make_unique<mr::FitMeans>(fits[k]));
    }
    print("moments", mr::moments(means, pairs, engine), &mr::Moments::expected,
          &mr::Moments::variance);
  }
  const SerialEngine engine(simd, mr::Route::kAuto);
  print("calibration", mr::fitting_effects(fits, pairs, engine), &mr::FittingEffect::bias,
        &mr::FittingEffect::absorbed);
  const mr::ResidualLayers residuals(
      mr::fit_residuals(layers, family == mr::Family::kBinary, {}, engine), true, engine);
  print("residual", mr::pair_verdicts(residuals, pairs, {false, true}, engine),
        &mr::Verdict::statistic, &mr::Verdict::std_error);
  return converged;
}

bool print_all(mr::Simd simd) {
  std::vector<mr::Links> links(kLayers);
  std::vector<mr::Layer> layers;
  mr::PairList pairs{{}, {}, {true, true}};
  for (int k = 0; k < kLayers; ++k) {
    const mr::Links& own = links[k] = simulate_layer(k);
    layers.push_back({kNodes, true, static_cast<int>(own.from.size()), own.from.data(),
                      own.to.data(), own.weight.data()});
    for (int first = 0; first <= k; ++first) {
      pairs.first.push_back(first);
      pairs.second.push_back(k);
    }
  }
  print("overlap", mr::overlaps(layers, pairs, SerialEngine(simd, mr::Route::kAuto)),
        &mr::Overlap::binary, &mr::Overlap::weighted);
  return print_family(mr::Family::kBinary, layers, pairs, simd) &&
         print_family(mr::Family::kWeighted, layers, pairs, simd);
}

}  // namespace

int main(int count, char** arguments) {
  const mr::Simd simd = mr::widest_simd(count > 1 ? std::atoi(arguments[1]) : 512);
  std::fprintf(stderr, "tier of %d bits: ", static_cast<int>(simd));
  // Off the main thread, as in the package: a thread's stack is where Windows misaligns.
  bool holds = false;
  std::thread([&] { holds = series_keeps_its_bound() && print_all(simd); }).join();
  if (!holds) std::fprintf(stderr, "a fit failed, or the series is out of its bound\n");
  return holds ? 0 : 1;
}
