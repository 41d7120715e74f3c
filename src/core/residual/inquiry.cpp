#include "core/residual/inquiry.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/residual/smooth_sums.h"

namespace multirecip {
namespace {

// A term with less than this share of its squares left repeats those before it.
constexpr double kLeastNewShare = 1e-9;

Blend alone(Term term) { return {{term}, {1}}; }

double square(double x) { return x * x; }

// Adds each dyad's product to both its nodes, times `sign`.
void add_dyad_products(const Stretch& stretch, const double* const (&one)[2],
                       const double* const (&other)[2], double sign, std::vector<double>& sums) {
  double own = 0;
  for (int k = stretch.begin; k < stretch.end; ++k) {
    const double product = sign * (one[0][k] * other[0][k] + one[1][k] * other[1][k]);
    own += product;
    sums[stretch.partner[k]] += product;
  }
  sums[stretch.node] += own;
}

double variances_multiplied(const Stretch& stretch, const DyadLine& one, const DyadLine& other,
                            bool turned) {
  double sum = 0;
  for (const bool backward : {false, true}) {
    const double* x = one.mean(backward);
    const double* y = other.mean(backward != turned);
    for (int k = stretch.begin; k < stretch.end; ++k) sum += x[k] * (1 - x[k]) * y[k] * (1 - y[k]);
  }
  return sum;
}

}  // namespace

ResidualLayers::ResidualLayers(std::vector<ResidualLayer> fits, bool visits_all,
                               const Engine& engine)
    : fits_(std::move(fits)), notable_(visits_all ? 0 : fits_.size()) {
  engine.run(notable_.size(), [&](std::size_t k) {
    if (fits_[k].is_fitted()) notable_[k] = notable_dyads(fits_[k], engine);
  });
}

// A question with the given terms taken out. A cell's influence on the correlation is
// cross * x * y + first_square * x^2 + second_square * y^2.
struct Inquiry::Posed {
  Blend first;
  Blend second;
  Evidence evidence;
  double cross = 0;
  double first_square = 0;
  double second_square = 0;
  double uninflated = 0;  // as `seen`
};

Inquiry::Inquiry(const ResidualLayers& layers, std::vector<int> named, const Engine& engine)
    : engine_(engine), named_(std::move(named)), nodes_(layers[0].nodes()) {
  std::sort(named_.begin(), named_.end());
  named_.erase(std::unique(named_.begin(), named_.end()), named_.end());
  for (const int layer : named_) walked_.push_back(layers.walked(layer));
  sum_products();
}

int Inquiry::slot_of(int layer) const {
  return static_cast<int>(std::find(named_.begin(), named_.end(), layer) - named_.begin());
}

std::size_t Inquiry::place_of(int one_slot, int other_slot, bool turned) const {
  const std::size_t high = std::max(one_slot, other_slot);
  return high * (high + 1) + 2 * static_cast<std::size_t>(std::min(one_slot, other_slot)) + turned;
}

// Where only some dyads are visited, the sums start from the means' products over all of them, and
// each visit puts the residuals' product in the place of the means'.
void Inquiry::sum_products() {
  const int slots = static_cast<int>(named_.size());
  const auto for_each_product = [&](const auto& visit) {
    for (int high = 0; high < slots; ++high) {
      for (int low = 0; low <= high; ++low) {
        for (const bool turned : {false, true}) visit(low, high, turned);
      }
    }
  };
  for_each_product([&](int one, int other, bool turned) {
    node_products_.push_back(
        visits_all() ? std::vector<double>(nodes_)
                     : mean_products(*walked_[one].fit, *walked_[other].fit, turned, engine_));
  });
  walk_dyads(walked_, engine_, [&](const Stretch& stretch) {
    for_each_product([&](int one, int other, bool turned) {
      const DyadLine& x = stretch.lines[one];
      const DyadLine& y = stretch.lines[other];
      std::vector<double>& sums = node_products_[place_of(one, other, turned)];
      add_dyad_products(stretch, {x.residual(false), x.residual(true)},
                        {y.residual(turned), y.residual(!turned)}, 1, sums);
      if (visits_all()) return;
      add_dyad_products(stretch, {x.mean(false), x.mean(true)}, {y.mean(turned), y.mean(!turned)},
                        -1, sums);
    });
  });
  for (const std::vector<double>& sums : node_products_) {
    products_.push_back(std::accumulate(sums.begin(), sums.end(), 0.0) / 2);
  }
}

const std::vector<double>& Inquiry::node_products(Term one, Term other) const {
  return node_products_[place_of(slot_of(one.layer), slot_of(other.layer),
                                 one.turned != other.turned)];
}

double Inquiry::product(const Blend& one, const Blend& other) const {
  double sum = 0;
  for (std::size_t k = 0; k < one.terms.size(); ++k) {
    for (std::size_t m = 0; m < other.terms.size(); ++m) {
      const Term x = one.terms[k];
      const Term y = other.terms[m];
      sum += one.factors[k] * other.factors[m] *
             products_[place_of(slot_of(x.layer), slot_of(y.layer), x.turned != y.turned)];
    }
  }
  return sum;
}

void Inquiry::add_node_products(const Blend& one, const Blend& other, double factor,
                                std::vector<double>& sums) const {
  for (std::size_t k = 0; k < one.terms.size(); ++k) {
    for (std::size_t m = 0; m < other.terms.size(); ++m) {
      const std::vector<double>& more = node_products(one.terms[k], other.terms[m]);
      const double times = factor * one.factors[k] * other.factors[m];
      for (int node = 0; node < nodes_; ++node) sums[node] += times * more[node];
    }
  }
}

// The blends `given` are orthogonal. The term itself stays first.
Blend Inquiry::remainder(Term term, const std::vector<Blend>& given) const {
  Blend left = alone(term);
  for (const Blend& known : given) {
    const double slope = product(alone(term), known) / product(known, known);
    left.terms.insert(left.terms.end(), known.terms.begin(), known.terms.end());
    for (const double factor : known.factors) left.factors.push_back(-slope * factor);
  }
  return left;
}

Inquiry::Posed Inquiry::pose(const Question& question) const {
  std::vector<Blend> given;
  for (const Term term : question.given) {
    Blend left = remainder(term, given);
    if (product(left, left) > kLeastNewShare * product(alone(term), alone(term))) {
      given.push_back(std::move(left));
    }
  }
  Posed posed{remainder(question.first, given), remainder(question.second, given), {}};
  const auto side = [&](const Blend& blend) {
    const Term own = blend.terms.front();
    const ResidualLayer& fit = fit_of(own);
    return Side{
        product(blend, blend), fit.variance,
        product(alone(own), alone({own.layer, !own.turned})) / product(alone(own), alone(own)),
        fit.shape};
  };
  Evidence& evidence = posed.evidence;
  evidence = {side(posed.first), side(posed.second), question.first.layer == question.second.layer,
              product(posed.first, posed.second)};
  posed.cross = 1 / evidence.norm();
  posed.first_square = -evidence.correlation() / 2 / evidence.first.squares;
  posed.second_square = -evidence.correlation() / 2 / evidence.second.squares;
  return posed;
}

// Of the first one's influence less the others'. On the way, it sums what each has `seen`.
Spread Inquiry::spread_of(std::vector<Posed>& posed) const {
  Spread spread;
  Table lines(5, nodes_);
  double* influence = lines[4];
  walk_dyads(walked_, engine_, [&](const Stretch& stretch) {
    const auto line_of = [&](Term term) -> const DyadLine& {
      return stretch.lines[slot_of(term.layer)];
    };
    const auto mix = [&](const Blend& blend, bool backward, double* room) -> const double* {
      const Term own = blend.terms.front();
      if (blend.terms.size() == 1) return line_of(own).residual(backward != own.turned);
      std::fill(room + stretch.begin, room + stretch.end, 0.0);
      for (std::size_t t = 0; t < blend.terms.size(); ++t) {
        const double* more = line_of(blend.terms[t]).residual(backward != blend.terms[t].turned);
        for (int k = stretch.begin; k < stretch.end; ++k) room[k] += blend.factors[t] * more[k];
      }
      return room;
    };
    std::fill(influence + stretch.begin, influence + stretch.end, 0.0);
    for (Posed& one : posed) {
      const double sign = &one == posed.data() ? 1 : -1;
      const double* x[] = {mix(one.first, false, lines[0]), mix(one.first, true, lines[1])};
      const double* y[] = {mix(one.second, false, lines[2]), mix(one.second, true, lines[3])};
      const Term first = one.first.terms.front();
      const Term second = one.second.terms.front();
      const double* x_inflation[] = {line_of(first).inflation(first.turned),
                                     line_of(first).inflation(!first.turned)};
      const double* y_inflation[] = {line_of(second).inflation(second.turned),
                                     line_of(second).inflation(!second.turned)};
      double seen = 0;
      double uninflated = 0;
      for (int k = stretch.begin; k < stretch.end; ++k) {
        const double forward = x[0][k] * y[0][k];
        const double backward = x[1][k] * y[1][k];
        seen += square(forward * x_inflation[0][k] * y_inflation[0][k] +
                       backward * x_inflation[1][k] * y_inflation[1][k]);
        uninflated += square(forward + backward);
        influence[k] += sign * (one.cross * (forward + backward) +
                                one.first_square * (square(x[0][k]) + square(x[1][k])) +
                                one.second_square * (square(y[0][k]) + square(y[1][k])));
      }
      one.evidence.seen += seen;
      one.uninflated += uninflated;
      if (!visits_all()) continue;
      one.evidence.variance_product += variances_multiplied(
          stretch, line_of(first), line_of(second), first.turned != second.turned);
    }
    spread.dyads = std::inner_product(influence + stretch.begin, influence + stretch.end,
                                      influence + stretch.begin, spread.dyads);
  });
  std::vector<double> by_node(nodes_);
  for (Posed& one : posed) {
    const Term first = one.first.terms.front();
    const Term second = one.second.terms.front();
    if (!visits_all()) {
      one.evidence.variance_product =
          variance_product(fit_of(first), fit_of(second), first.turned != second.turned, engine_);
    }
    const double sign = &one == posed.data() ? 1 : -1;
    add_node_products(one.first, one.second, sign * one.cross, by_node);
    add_node_products(one.first, one.first, sign * one.first_square, by_node);
    add_node_products(one.second, one.second, sign * one.second_square, by_node);
  }
  for (const double influence : by_node) spread.add_node(influence);
  return spread;
}

Finding Inquiry::answer(const Question& question) const {
  std::vector<Posed> posed{pose(question)};
  const Spread spread = spread_of(posed);
  return {posed.front().evidence, spread};
}

Finding Inquiry::difference(const Question& one, const Question& other) const {
  std::vector<Posed> posed{pose(one), pose(other)};
  Spread spread = spread_of(posed);
  // Fits use up cells, and sparse layers show less spread than they have. The test of each question
  // knows by how much.
  double allowed_for = 0;
  double shown = 0;
  for (const Posed& own : posed) {
    allowed_for += std::max(own.evidence.seen, own.evidence.modelled()) * square(own.cross);
    shown += own.uninflated * square(own.cross);
  }
  if (shown > 0) spread.scale(allowed_for / shown);
  return {posed[0].evidence, spread, posed[1].evidence.correlation()};
}

}  // namespace multirecip
