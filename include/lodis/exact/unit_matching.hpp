// Maximum matching where every capacity is 1, with a state of a few bytes a vertex.
//
// Each vertex in turn takes a free neighbour, or else runs Edmonds' search alone, which is short
// while free vertices are near. A tree that cannot augment stays, and is never searched again.
// The roots whose searches grow long are put off, and then grow their trees together.
// See Schrijver, "Combinatorial Optimization", chapter 24.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/certificate/result.hpp>
#include <lodis/exact/tuning.hpp>
#include <lodis/graph/bipartition.hpp>

namespace lodis::detail {

template <graph G>
class unit_matching {
 public:
  /// With `sides`, only the first side's vertices are roots, and no blossom arises.
  unit_matching(const G& g, std::span<const side> sides)
      : g_(g), sides_(sides), mate_(vertex_count(g), none), labels_(mate_.size()) {}

  void run() {
    take_loops_and_leaves();
    std::vector<vertex_id> roots;
    std::uint64_t budget = tuning::first_search_budget;
    std::uint64_t wasted = 0;
    for (vertex_id v = 0; v < mate_.size(); ++v) {
      if (!is_root(v) || take_neighbour(v)) continue;
      const std::uint64_t before = work_;
      if (wasted <= most_waste() && search({&v, 1}, budget)) continue;
      wasted += work_ - before;
      roots.push_back(v);
    }
    for (std::uint64_t allowance = most_waste(); allowance > 0 && may_augment(roots.size());) {
      budget *= tuning::search_budget_growth;
      std::erase_if(roots, [&](const vertex_id& v) {
        if (mate_[v] != none || (allowance > 0 && search({&v, 1}, budget))) return true;
        allowance -= std::min(allowance, budget);
        return false;
      });
    }
    do {
      std::erase_if(roots, [&](vertex_id v) { return mate_[v] != none; });
    } while (may_augment(roots.size()) && !search(roots, unlimited));
  }

  /// The matching, and the Gallai-Edmonds structure: inner vertices own their
  /// edges, each blossom is an odd group, and the unreached vertices are one more.
  result finish() && {
    result found{.certificate = {.owner = std::vector<vertex_id>(edge_count(g_))}};
    found.edges.reserve(mate_.size() / 2);
    // An edge goes to the end of the lower claim: an inner vertex, or else one of the first side.
    constexpr vertex_id weak = 1U << 31U;
    std::vector<vertex_id> claim(mate_.size());
    for (vertex_id v = 0; v < claim.size(); ++v)
      claim[v] =
          select(labels_[v] == inner, v, select(!sides_.empty() && is_root(v), v | weak, none));
    vertex_id* const owner = found.certificate.owner.data();
    for (edge_id e = 0, m = edge_count(g_); e < m; ++e) {
      const auto [u, v] = ends(g_, e);
      owner[e] = ((std::min(claim[u], claim[v]) + 1) & ~weak) - 1;
      if (mate_[u] != v) continue;
      mate_[u] = mate_[v] = none;  // so that no parallel edge is taken too
      found.edges.push_back(e);
    }
    if (sides_.empty()) found.certificate.group = groups();
    return found;
  }

 private:
  struct node {
    vertex_id before;  // the next vertex towards the root, by an unmatched edge
    vertex_id root;
  };
  enum label : std::uint8_t { unreached, outer, inner, marked };

  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max() / 2;

  [[nodiscard]] std::uint64_t most_waste() const {
    return edge_count(g_) / tuning::edges_per_wasted_edge;
  }
  /// Without sides, a path needs two of the last free vertices.
  [[nodiscard]] bool may_augment(std::size_t roots) const {
    return roots > (sides_.empty() ? 1 : 0);
  }
  [[nodiscard]] bool is_root(vertex_id v) const {
    return sides_.empty() || sides_[v] == side::first;
  }
  [[nodiscard]] vertex_id across(auto e, vertex_id v) const {
    return other_end(g_, static_cast<edge_id>(e), v);
  }

  /// Some optimum has them.
  void take_loops_and_leaves() {
    for (edge_id e = 0, m = sides_.empty() ? edge_count(g_) : 0; e < m; ++e) {
      if (const auto [u, v] = ends(g_, e); u == v) labels_[mate_[u] = u] = inner;
    }
    for (vertex_id v = 0; v < mate_.size(); ++v) {
      if (degree(g_, v) == 1) take_neighbour(v);
    }
  }

  bool take_neighbour(vertex_id v) {
    if (mate_[v] != none) return true;
    check_deadline();
    for (const auto e : g_.edges(v)) {
      const vertex_id w = across(e, v);
      if (mate_[w] != none) continue;
      mate_[mate_[v] = w] = v;
      return true;
    }
    return false;
  }

  /// Grows a tree from each root, until it augments. True if none can, or all do.
  bool search(std::span<const vertex_id> roots, std::uint64_t budget) {
    if (nodes_.empty()) {
      nodes_.resize(mate_.size());
      blossoms_.grow(sides_.empty() ? nodes_.size() : 0);
    }
    queue_.assign(roots.begin(), roots.end());
    for (const vertex_id root : roots) {
      labels_[root] = outer;
      nodes_[root].root = root;
    }
    live_trees_ = roots.size();
    std::size_t next = 0;
    for (const std::uint64_t end = work_ + budget;
         next < queue_.size() && work_ < end &&
         (live_trees_ == roots.size() || may_augment(live_trees_));
         ++next) {
      check_deadline();
      if (is_live(queue_[next])) scan(queue_[next]);
    }
    if (next == queue_.size() && live_trees_ == roots.size()) return true;
    for (const vertex_id v : queue_) {
      labels_[v] = unreached;
      if (mate_[v] != none) labels_[mate_[v]] = unreached;
      if (sides_.empty()) blossoms_.isolate(v);
    }
    return live_trees_ == 0;
  }

  [[nodiscard]] bool is_live(vertex_id v) const { return mate_[nodes_[v].root] == none; }

  void scan(vertex_id v) {
    work_ += degree(g_, v);
    const vertex_id root = nodes_[v].root;
    vertex_id base = sides_.empty() ? blossoms_.find(v) : v;
    for (const auto e : g_.edges(v)) {
      const vertex_id w = across(e, v);
      if (labels_[w] == unreached) {
        if (mate_[w] == none) return augment(v, w);
        nodes_[w] = {v, root};
        labels_[w] = inner;
        labels_[queue_.emplace_back(mate_[w])] = outer;
        nodes_[mate_[w]].root = root;
      } else if (labels_[w] == outer && blossoms_.find(w) != base) {
        if (nodes_[w].root == root) {
          base = contract(v, w);
        } else if (is_live(w)) {
          --live_trees_;
          return augment(v, w);
        }
      }
    }
  }

  void augment(vertex_id v, vertex_id w) {
    for (const auto& [from, to] : {std::pair(v, w), std::pair(w, v)}) {
      for (vertex_id x = std::exchange(mate_[from], to); x != none;)
        x = std::exchange(mate_[mate_[x] = nodes_[x].before], x);
    }
    --live_trees_;
  }

  vertex_id contract(vertex_id v, vertex_id w) {
    const vertex_id base = common_base(blossoms_.find(v), blossoms_.find(w));
    for (auto [x, from] : {std::pair(v, w), std::pair(w, v)}) {
      for (; blossoms_.find(x) != base; x = nodes_[from].before, ++work_) {
        nodes_[x].before = std::exchange(from, mate_[x]);
        if (std::exchange(labels_[from], outer) == inner) queue_.push_back(from);
        for (const vertex_id y : {x, from}) {
          if (blossoms_.find(y) == y) blossoms_.merge(y, base);
        }
      }
    }
    return base;
  }

  /// Climbs from both in turn, so that the cost is that of the blossom's own cycle.
  vertex_id common_base(vertex_id a, vertex_id b) {
    path_.clear();
    for (; a == none || labels_[a] != marked; std::swap(a, b)) {
      if (a == none) continue;
      labels_[path_.emplace_back(a)] = marked;
      a = mate_[a] == none ? none : blossoms_.find(nodes_[mate_[a]].before);
    }
    for (const vertex_id x : path_) labels_[x] = outer;
    return a;
  }

  std::vector<std::uint32_t> groups() {
    const auto first_unreached =
        static_cast<vertex_id>(std::ranges::find(labels_, unreached) - labels_.begin());
    std::vector<std::uint32_t> group = std::move(mate_);
    for (vertex_id v = 0; v < group.size(); ++v)
      group[v] = labels_[v] == outer ? blossoms_.find(v)
                                     : select(labels_[v] == inner, none, first_unreached);
    return group;
  }

  const G& g_;
  std::span<const side> sides_;
  std::vector<vertex_id> mate_;
  std::vector<label> labels_;
  std::vector<node> nodes_;
  std::size_t live_trees_ = 0;
  disjoint_sets blossoms_;        // each under its base
  std::vector<vertex_id> queue_;  // the tree's outer vertices
  std::vector<vertex_id> path_;
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
