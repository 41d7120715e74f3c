// An arc runs from row to column where a cell could rise, and back where it could fall. Levels
// are the strong components of that graph in topological order, by Kosaraju's two searches.
#include "core/graph/levels.h"

#include <numeric>

namespace multirecip {
namespace {

// Depth-first search where "dense" vertices have an arc to nearly every "sparse" one, and sparse
// ones have arcs along their links. Dense arcs are never listed: only unseen ends are tried.
class Search {
 public:
  Search(const Neighbours& dense, const Neighbours& sparse, bool binary)
      : dense_(dense),
        sparse_(sparse),
        binary_(binary),
        nodes_(static_cast<int>(dense.start.size()) - 1),
        dense_seen_(nodes_, 0),
        next_unseen_(nodes_ + 1) {
    std::iota(next_unseen_.begin(), next_unseen_.end(), 0);
  }

  // Calls finish(is_dense, node) for all that `node` reaches and no earlier call did.
  template <class Finish>
  void from(bool is_dense, int node, const Finish& finish) {
    if (is_dense ? dense_seen_[node] != 0 : next_unseen_[node] != node) return;
    enter(is_dense, node);
    while (!path_.empty()) {
      Stop& stop = path_.back();
      const int next = stop.is_dense ? next_sparse(stop) : next_dense(stop);
      if (next < nodes_) {
        enter(!stop.is_dense, next);
      } else {
        finish(stop.is_dense, stop.node);
        path_.pop_back();
      }
    }
  }

 private:
  struct Stop {
    bool is_dense;
    int node;
    int link;
    int cursor;
  };

  void enter(bool is_dense, int node) {
    if (is_dense) {
      dense_seen_[node] = 1;
    } else {
      next_unseen_[node] = node + 1;
    }
    path_.push_back({is_dense, node, (is_dense ? dense_ : sparse_).start[node], 0});
  }

  int first_unseen(int node) {
    while (next_unseen_[node] != node) node = next_unseen_[node] = next_unseen_[next_unseen_[node]];
    return node;
  }

  int next_sparse(Stop& stop) {
    const int end = dense_.start[stop.node + 1];
    for (;; ++stop.cursor) {
      stop.cursor = first_unseen(stop.cursor);
      while (stop.link < end && dense_.partner[stop.link] < stop.cursor) ++stop.link;
      const bool full = binary_ && stop.link < end && dense_.partner[stop.link] == stop.cursor;
      if (!full && stop.cursor != stop.node) return stop.cursor;
    }
  }

  int next_dense(Stop& stop) {
    const int end = sparse_.start[stop.node + 1];
    while (stop.link < end && dense_seen_[sparse_.partner[stop.link]] != 0) ++stop.link;
    return stop.link < end ? sparse_.partner[stop.link] : nodes_;
  }

  const Neighbours& dense_;
  const Neighbours& sparse_;
  bool binary_;
  int nodes_;
  std::vector<char> dense_seen_;
  std::vector<int> next_unseen_;
  std::vector<Stop> path_;
};

struct Vertex {
  bool is_row;
  int node;
};

}  // namespace

Levels find_levels(const Neighbours& rows, const Neighbours& columns, bool binary) {
  const int nodes = static_cast<int>(rows.start.size()) - 1;
  std::vector<Vertex> finished;
  Search forward(rows, columns, binary);
  // Empty rows and columns start last, which keeps each kind together on few levels.
  const auto start_from = [&](bool is_row, const Neighbours& links, bool empty) {
    for (int node = 0; node < nodes; ++node) {
      if ((links.start[node] == links.start[node + 1]) != empty) continue;
      forward.from(is_row, node, [&](bool row, int done) { finished.push_back({row, done}); });
    }
  };
  start_from(true, rows, false);
  start_from(false, columns, false);
  start_from(false, columns, true);
  start_from(true, rows, true);

  Levels levels{std::vector<int>(nodes), std::vector<int>(nodes)};
  Search backward(columns, rows, binary);
  enum class Kind { kBlock, kLoneRow, kLoneColumn };
  Kind previous = Kind::kBlock;
  int level = -1;
  std::vector<Vertex> component;
  for (auto root = finished.rbegin(); root != finished.rend(); ++root) {
    component.clear();
    backward.from(!root->is_row, root->node, [&](bool is_column, int done) {
      component.push_back({!is_column, done});
    });
    if (component.empty()) continue;
    const Kind lone = root->is_row ? Kind::kLoneRow : Kind::kLoneColumn;
    const Kind kind = component.size() > 1 ? Kind::kBlock : lone;
    if (kind == Kind::kBlock || kind != previous) ++level;
    previous = kind;
    for (const Vertex& vertex : component) {
      (vertex.is_row ? levels.row : levels.col)[vertex.node] = level;
    }
  }
  return levels;
}

}  // namespace multirecip
