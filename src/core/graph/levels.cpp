// An arc runs from row to column where a cell could rise, and back where it could fall. Levels
// are the strong components of that graph in topological order, by Kosaraju's two searches.
#include "core/graph/levels.h"

#include <algorithm>
#include <numeric>

namespace multirecip {
namespace {

int count_of(const Neighbours& links) { return static_cast<int>(links.start.size()) - 1; }

// Depth-first search where "dense" vertices have an arc to nearly every "sparse" one, and sparse
// ones have arcs along their links. Dense arcs are never listed: only unseen ends are tried.
// `is_open(dense, sparse)` tells the cells that are allowed.
template <class IsOpen>
class Search {
 public:
  Search(const Neighbours& dense, const Neighbours& sparse, bool binary, const IsOpen& is_open)
      : dense_(dense),
        sparse_(sparse),
        binary_(binary),
        is_open_(is_open),
        dense_seen_(count_of(dense), 0),
        next_unseen_(count_of(sparse) + 1) {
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
      if (next != kNoMore) {
        enter(!stop.is_dense, next);
      } else {
        finish(stop.is_dense, stop.node);
        path_.pop_back();
      }
    }
  }

 private:
  static constexpr int kNoMore = -1;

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
    for (;; ++stop.cursor) {
      const int next = stop.cursor = first_unseen(stop.cursor);
      if (next == count_of(sparse_)) return kNoMore;
      const bool full =
          binary_ && advance(dense_, stop, [=](int node) { return node >= next; }) == next;
      if (!full && is_open_(stop.node, next)) return next;
    }
  }

  int next_dense(Stop& stop) {
    const char* seen = dense_seen_.data();
    return advance(sparse_, stop, [=](int node) { return seen[node] == 0; });
  }

  // Moves on to the first partner that `is_wanted`, and gives it.
  template <class IsWanted>
  static int advance(const Neighbours& links, Stop& stop, const IsWanted& is_wanted) {
    const int* first = links.partner.data();
    const int* end = first + links.start[stop.node + 1];
    const int* found = std::find_if(first + stop.link, end, is_wanted);
    stop.link = static_cast<int>(found - first);
    return found != end ? *found : kNoMore;
  }

  const Neighbours& dense_;
  const Neighbours& sparse_;
  bool binary_;
  IsOpen is_open_;
  std::vector<char> dense_seen_;
  std::vector<int> next_unseen_;
  std::vector<Stop> path_;
};

struct Vertex {
  bool is_row;
  int node;
};

template <class IsOpen>
Levels search_levels(const Neighbours& rows, const Neighbours& columns, bool binary,
                     const IsOpen& is_open) {
  std::vector<Vertex> finished;
  finished.reserve(static_cast<std::size_t>(count_of(rows)) + count_of(columns));
  Search forward(rows, columns, binary, is_open);
  // Empty rows and columns start last, which keeps each kind together on few levels.
  const auto start_from = [&](bool is_row, const Neighbours& links, bool empty) {
    for (int node = 0; node < count_of(links); ++node) {
      if ((links.start[node] == links.start[node + 1]) != empty) continue;
      forward.from(is_row, node, [&](bool row, int done) { finished.push_back({row, done}); });
    }
  };
  start_from(true, rows, false);
  start_from(false, columns, false);
  start_from(false, columns, true);
  start_from(true, rows, true);

  Levels levels{std::vector<int>(count_of(rows)), std::vector<int>(count_of(columns))};
  Search backward(columns, rows, binary, [&](int j, int i) { return is_open(i, j); });
  enum class Kind { kComponent, kLoneRow, kLoneColumn };
  Kind previous = Kind::kComponent;
  int level = -1;
  std::vector<Vertex> component;
  for (auto root = finished.rbegin(); root != finished.rend(); ++root) {
    component.clear();
    backward.from(!root->is_row, root->node, [&](bool is_column, int done) {
      component.push_back({!is_column, done});
    });
    if (component.empty()) continue;
    const Kind lone = root->is_row ? Kind::kLoneRow : Kind::kLoneColumn;
    const Kind kind = component.size() > 1 ? Kind::kComponent : lone;
    if (kind == Kind::kComponent || kind != previous) ++level;
    previous = kind;
    for (const Vertex& vertex : component) {
      (vertex.is_row ? levels.row : levels.col)[vertex.node] = level;
    }
  }
  return levels;
}

// The allowed links of some nodes, with each partner under its `place` in their group.
template <class IsOpen>
Neighbours links_within(const Neighbours& links, const std::vector<int>& nodes,
                        const std::vector<int>& place, const IsOpen& is_open) {
  Neighbours kept{{0}, {}, {}};
  for (const int node : nodes) {
    for (int k = links.start[node]; k < links.start[node + 1]; ++k) {
      if (is_open(node, links.partner[k])) kept.partner.push_back(place[links.partner[k]]);
    }
    kept.start.push_back(static_cast<int>(kept.partner.size()));
  }
  return kept;
}

}  // namespace

Levels find_levels(const Neighbours& rows, const Neighbours& columns, bool binary,
                   const Allowed& allowed) {
  if (!allowed.has_groups() && !allowed.has_mask()) {
    return search_levels(rows, columns, binary, [](int i, int j) { return i != j; });
  }
  const int nodes = count_of(rows);
  Levels levels{std::vector<int>(nodes), std::vector<int>(nodes)};
  std::vector<int> row_place(nodes);
  std::vector<int> col_place(nodes);
  int next_level = 0;
  for (const Group& group : groups_of(allowed, nodes)) {
    const int group_rows = static_cast<int>(group.rows.size());
    const int group_cols = static_cast<int>(group.cols.size());
    for (int i = 0; i < group_rows; ++i) row_place[group.rows[i]] = i;
    for (int j = 0; j < group_cols; ++j) col_place[group.cols[j]] = j;
    const Levels own = search_levels(
        links_within(rows, group.rows, col_place, allowed),
        links_within(columns, group.cols, row_place, [&](int j, int i) { return allowed(i, j); }),
        binary, [&](int i, int j) { return allowed(group.rows[i], group.cols[j]); });
    for (int i = 0; i < group_rows; ++i) levels.row[group.rows[i]] = next_level + own.row[i];
    for (int j = 0; j < group_cols; ++j) levels.col[group.cols[j]] = next_level + own.col[j];
    next_level += group_rows + group_cols;
  }
  return levels;
}

}  // namespace multirecip
