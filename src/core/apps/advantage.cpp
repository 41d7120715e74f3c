#include "core/apps/advantage.h"

#include <algorithm>
#include <limits>

#include "core/fit/solver.h"

namespace multirecip {
namespace {

// One importer's table, with a row for each exporter and a column for each layer it buys.
struct Market {
  Component component;
  Margins margins;
  Parameters parameters;
  double total = 0;
};

struct Purchase {
  int layer;
  int exporter;
  double weight;
};

Market market_of(std::vector<Purchase>& purchases) {
  Market market;
  const auto add = [](std::vector<int>& keys, std::vector<double>& sums, int key, double weight) {
    if (keys.empty() || keys.back() != key) {
      keys.push_back(key);
      sums.push_back(0);
    }
    sums.back() += weight;
  };
  for (const Purchase& one : purchases) {
    add(market.component.col_node, market.margins.col, one.layer, one.weight);
    market.total += one.weight;
  }
  // Weights are whole numbers, so the order of their sums does not matter.
  std::sort(purchases.begin(), purchases.end(),
            [](const Purchase& a, const Purchase& b) { return a.exporter < b.exporter; });
  for (const Purchase& one : purchases) {
    add(market.component.row_node, market.margins.row, one.exporter, one.weight);
  }
  market.component.excluded.assign(market.component.rows(), kNone);
  return market;
}

std::vector<Market> markets_of(const std::vector<Layer>& layers, const Engine& engine) {
  std::vector<std::vector<Purchase>> purchases(layers[0].nodes);
  for (std::size_t a = 0; a < layers.size(); ++a) {
    const Layer& layer = layers[a];
    for (int k = 0; k < layer.size; ++k) {
      purchases[layer.to[k] - 1].push_back(
          {static_cast<int>(a), layer.from[k] - 1, layer.weight[k]});
    }
  }
  std::vector<Market> markets(purchases.size());
  engine.run(markets.size(), [&](std::size_t j) { markets[j] = market_of(purchases[j]); });
  return markets;
}

// Calls visit(importer, column, start) for every column of every market, where `start` is the
// layer's place in a table. One task takes a layer's importers in order, so that sums are the same
// for any number of threads.
template <class Visit>
void for_each_column(const std::vector<Market>& markets, std::size_t layers, const Engine& engine,
                     const Visit& visit) {
  engine.run(layers, [&](std::size_t a) {
    for (std::size_t j = 0; j < markets.size(); ++j) {
      const std::vector<int>& bought = markets[j].component.col_node;
      const auto found = std::lower_bound(bought.begin(), bought.end(), static_cast<int>(a));
      if (found == bought.end() || *found != static_cast<int>(a)) continue;
      visit(j, static_cast<int>(found - bought.begin()), a * markets.size());
    }
  });
}

}  // namespace

std::vector<double> observed_exports(const std::vector<Layer>& layers) {
  const std::size_t nodes = layers[0].nodes;
  std::vector<double> table(nodes * layers.size());
  for (std::size_t a = 0; a < layers.size(); ++a) {
    const Layer& layer = layers[a];
    for (int k = 0; k < layer.size; ++k) table[a * nodes + layer.from[k] - 1] += layer.weight[k];
  }
  return table;
}

Exports proportional_exports(const std::vector<Layer>& layers, const Engine& engine) {
  const std::vector<Market> markets = markets_of(layers, engine);
  Exports exports;
  exports.expected.resize(markets.size() * layers.size());
  for_each_column(markets, layers.size(), engine, [&](std::size_t j, int col, std::size_t start) {
    const Market& market = markets[j];
    const double share = market.margins.col[col] / market.total;
    for (int i = 0; i < market.component.rows(); ++i) {
      exports.expected[start + market.component.row_node[i]] += market.margins.row[i] * share;
    }
  });
  return exports;
}

Exports entropy_exports(const std::vector<Layer>& layers, double tolerance, const Engine& engine) {
  std::vector<Market> markets = markets_of(layers, engine);
  const std::vector<double> zeros(markets.size() * layers.size());
  Exports exports{zeros, zeros, std::vector<double>(markets.size())};
  engine.run(markets.size(), [&](std::size_t j) {
    Market& market = markets[j];
    if (market.total == 0) return;
    const ComponentProblem problem{market.component, market.margins, Family::kWeighted, engine};
    exports.error[j] = solve_component(problem, market.parameters).error;
  });
  for_each_column(markets, layers.size(), engine, [&](std::size_t j, int col, std::size_t start) {
    const Market& market = markets[j];
    const bool fitted = exports.error[j] <= tolerance;
    for (int i = 0; i < market.component.rows(); ++i) {
      const double mean = fitted ? Geometric::mean(exponent(market.parameters, i, col))
                                 : std::numeric_limits<double>::quiet_NaN();
      exports.expected[start + market.component.row_node[i]] += mean;
      exports.variance[start + market.component.row_node[i]] += mean * (1 + mean);
    }
  });
  return exports;
}

}  // namespace multirecip
