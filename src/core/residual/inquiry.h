// The general route of the residual test: any question about a few layers, dyad by dyad.
#ifndef MULTIRECIP_CORE_RESIDUAL_INQUIRY_H
#define MULTIRECIP_CORE_RESIDUAL_INQUIRY_H

#include <vector>

#include "core/residual/dyad_walk.h"
#include "core/residual/verdict.h"

namespace multirecip {

// A layer's residuals, perhaps transposed.
struct Term {
  int layer = 0;
  bool turned = false;
};

// Do `first` and `second` go together, once the terms `given` are taken out of both?
struct Question {
  Term first;
  Term second;
  std::vector<Term> given;
};

// A sum of terms.
struct Blend {
  std::vector<Term> terms;
  std::vector<double> factors;
};

struct Finding {
  Evidence evidence;
  Spread spread;
  double other_correlation = kNoValue;  // in a difference
};

// The layers that questions may name, each fitted or with a reason why not.
class ResidualLayers {
 public:
  ResidualLayers(std::vector<ResidualLayer> fits, bool visits_all, const Engine& engine);

  const ResidualLayer& operator[](int layer) const { return fits_[layer]; }
  int size() const { return static_cast<int>(fits_.size()); }
  bool visits_all() const { return notable_.empty(); }
  WalkedLayer walked(int layer) const {
    return {&fits_[layer], visits_all() ? nullptr : &notable_[layer]};
  }

 private:
  std::vector<ResidualLayer> fits_;
  std::vector<Neighbours> notable_;
};

class Inquiry {
 public:
  // Sums all products among the layers `named`, which must be fitted, and may repeat.
  Inquiry(const ResidualLayers& layers, std::vector<int> named, const Engine& engine);

  Finding answer(const Question& question) const;

  // The spread is that of the first question's correlation less the second's. It has no statistic.
  // Formula "net and difference" in vignette("method").
  Finding difference(const Question& one, const Question& other) const;

  // For each node, the sum of the two terms' products over its row and its column.
  const std::vector<double>& node_products(Term one, Term other) const;

 private:
  struct Posed;

  int slot_of(int layer) const;
  const ResidualLayer& fit_of(Term term) const { return *walked_[slot_of(term.layer)].fit; }
  bool visits_all() const { return walked_.front().notable == nullptr; }
  std::size_t place_of(int one_slot, int other_slot, bool turned) const;
  void sum_products();
  double product(const Blend& one, const Blend& other) const;
  void add_node_products(const Blend& one, const Blend& other, double factor,
                         std::vector<double>& sums) const;
  // Formula "net and difference" in vignette("method").
  Blend remainder(Term term, const std::vector<Blend>& given) const;
  Posed pose(const Question& question) const;
  Spread spread_of(std::vector<Posed>& posed) const;

  const Engine& engine_;
  std::vector<int> named_;
  std::vector<WalkedLayer> walked_;
  int nodes_;
  std::vector<std::vector<double>> node_products_;
  std::vector<double> products_;
};

}  // namespace multirecip

#endif
