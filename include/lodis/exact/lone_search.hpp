// Maximum matching where every capacity is 1: a greedy start, and then Edmonds' search from one
// free vertex at a time. A tree that cannot augment stays, and is never searched again.
//
// With few free vertices and short paths, as on meshes and road maps, nothing is faster. It gives
// up where the searches grow long.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/certificate/result.hpp>
#include <lodis/graph/bipartition.hpp>

namespace lodis::detail {

template <graph G>
class lone_search {
 public:
  /// With `sides`, only the first side's vertices are roots, and no blossom arises.
  lone_search(const G& g, std::span<const side> sides)
      : g_(g), sides_(sides), mate_(vertex_count(g), none), labels_(mate_.size()) {}

  /// False if the searches would look at more than `budget` edges.
  bool run(std::uint64_t budget) {
    start_greedily();
    for (vertex_id root = 0; root < mate_.size(); ++root) {
      if (mate_[root] != none || !is_root(root)) continue;
      if (before_.empty()) {
        before_.resize(mate_.size());
        blossoms_.grow(sides_.empty() ? mate_.size() : 0);
      }
      search(root);
      if (work_ > budget) return false;
    }
    return true;
  }

  /// The matching, and after a whole run the Gallai-Edmonds structure: inner vertices own their
  /// edges, each blossom is an odd group, and the unreached vertices are one more.
  result finish() && {
    result found{.certificate = {.owner = std::vector<vertex_id>(edge_count(g_))}};
    found.edges.reserve(mate_.size() / 2);
    for (edge_id e = 0; e < edge_count(g_); ++e) {
      const auto [u, v] = ends(g_, e);
      const vertex_id otherwise = sides_.empty() ? none : select(sides_[u] == side::first, u, v);
      found.certificate.owner[e] =
          select(labels_[u] == inner, u, select(labels_[v] == inner, v, otherwise));
      if (mate_[u] != v) continue;
      mate_[u] = mate_[v] = none;  // so that no parallel edge is taken too
      found.edges.push_back(e);
    }
    if (sides_.empty()) found.certificate.group = groups();
    return found;
  }

 private:
  enum label : std::uint8_t { unreached, outer, inner, marked };

  [[nodiscard]] bool is_root(vertex_id v) const {
    return sides_.empty() || sides_[v] == side::first;
  }
  [[nodiscard]] vertex_id across(auto e, vertex_id v) const {
    return other_end(g_, static_cast<edge_id>(e), v);
  }

  /// Loops and leaves are in some optimum. The other vertices take their free neighbour of least
  /// degree.
  void start_greedily() {
    for (edge_id e = 0; e < edge_count(g_) && sides_.empty(); ++e) {
      if (const auto [u, v] = ends(g_, e); u == v) labels_[mate_[u] = u] = inner;
    }
    for (vertex_id v = 0; v < mate_.size(); ++v) {
      if (degree(g_, v) == 1) take_neighbour(v);
    }
    for (vertex_id v = 0; v < mate_.size(); ++v) {
      if (is_root(v)) take_neighbour(v);
    }
  }

  void take_neighbour(vertex_id v) {
    if (mate_[v] != none) return;
    heed_deadline();
    vertex_id best = none;
    std::uint32_t least = none;
    std::size_t samples = greedy_samples;
    for (const auto e : g_.edges(v)) {
      const vertex_id w = across(e, v);
      if (mate_[w] != none) continue;
      if (const std::uint32_t size = degree(g_, w); size < least) {
        least = size;
        best = w;
      }
      if (--samples == 0) break;
    }
    if (best != none) mate_[mate_[v] = best] = v;
  }

  void search(vertex_id root) {
    queue_.assign(1, root);
    labels_[root] = outer;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      heed_deadline();
      const vertex_id v = queue_[next];
      work_ += degree(g_, v);
      for (const auto e : g_.edges(v)) {
        const vertex_id w = across(e, v);
        if (labels_[w] == outer && blossoms_.find(v) != blossoms_.find(w)) contract(v, w);
        if (labels_[w] != unreached) continue;
        before_[w] = v;
        if (mate_[w] == none) return augment(w);
        labels_[w] = inner;
        labels_[queue_.emplace_back(mate_[w])] = outer;
      }
    }
  }

  void augment(vertex_id end) {
    for (const vertex_id v : queue_) {
      labels_[v] = unreached;
      if (mate_[v] != none) labels_[mate_[v]] = unreached;
      if (sides_.empty()) blossoms_.isolate(v);
    }
    while (end != none) end = std::exchange(mate_[mate_[end] = before_[end]], end);
  }

  void contract(vertex_id v, vertex_id w) {
    const vertex_id base = common_base(blossoms_.find(v), blossoms_.find(w));
    for (auto [x, from] : {std::pair(v, w), std::pair(w, v)}) {
      for (; blossoms_.find(x) != base; x = before_[from], ++work_) {
        before_[x] = std::exchange(from, mate_[x]);
        if (std::exchange(labels_[from], outer) == inner) queue_.push_back(from);
        for (const vertex_id y : {x, from}) {
          if (blossoms_.find(y) == y) blossoms_.merge(y, base);
        }
      }
    }
  }

  /// Climbs from both in turn, so that the cost is that of the blossom's own cycle.
  vertex_id common_base(vertex_id a, vertex_id b) {
    path_.clear();
    for (; a == none || labels_[a] != marked; std::swap(a, b)) {
      if (a == none) continue;
      labels_[path_.emplace_back(a)] = marked;
      a = mate_[a] == none ? none : blossoms_.find(before_[mate_[a]]);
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

  static constexpr std::size_t greedy_samples = 4;

  const G& g_;
  std::span<const side> sides_;
  std::vector<vertex_id> mate_;
  std::vector<label> labels_;
  std::vector<vertex_id> before_;  // the next vertex towards the root, by an unmatched edge
  disjoint_sets blossoms_;         // each under its base
  std::vector<vertex_id> queue_;   // the tree's outer vertices
  std::vector<vertex_id> path_;
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail
