// Edmonds' search for b-matchings, on the graph itself: no vertex copies, no recursion.
//
// An augmenting trail joins two spare places, repeats no edge, and alternates between unchosen and
// chosen edges. A tree grows from every vertex with spare room. A vertex is *outer* once a trail
// reaches it that may go on by an unchosen edge, and *inner* if by a chosen one. An edge that may
// be used from both its ends joins two trees in an augmenting trail, or closes a blossom, whose
// vertices are then both. A tree that augments is dissolved when the phase ends; the others stay,
// so a tree that cannot augment is searched only once.
// See Schrijver, "Combinatorial Optimization", chapters 24 and 33.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/base/run_clock.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/exact/matching_state.hpp>
#include <lodis/graph/bipartition.hpp>

namespace lodis::detail {

template <graph G>
class blossom_forest {
 public:
  /// With `sides`, trees grow from the first side only, and no blossom arises.
  blossom_forest(const G& g, const neighbour_lists& neighbours, matching_state& state,
                 std::span<const side> sides)
      : g_(g),
        neighbours_(neighbours),
        state_(state),
        sides_(sides),
        incident_(g),
        labels_(vertex_count(g)),
        nodes_(labels_.size()),
        blossoms_(sides.empty() ? labels_.size() : 0),
        bridges_(sides.empty() ? labels_.size() : 0) {
    for (vertex_id v = 0; v < labels_.size(); ++v) {
      places_ += spare(v);
      if (spare(v) > 0 && (sides.empty() || sides[v] == side::first)) start_tree(v);
    }
  }

  /// True once the matching is maximum; false if the run expired or the phases looked at more
  /// than `budget` edges.
  bool run(std::uint64_t budget, const run_clock& clock) {
    while (work_ <= budget) {
      for (std::size_t next = 0; next < queue_.size(); ++next) {
        if (is_full()) return true;
        if (clock.expired_at(next)) return false;
        scan(queue_[next].vertex, queue_[next].label);
      }
      queue_.clear();
      if (spent_.empty() || is_full()) return true;
      if (clock.expired()) return false;
      regrow();
    }
    return false;
  }

  /// With under two spare places the matching is maximum, and the trees prove nothing.
  [[nodiscard]] bool is_full() const { return sides_.empty() && places_ < 2; }

  /// The Gallai-Edmonds structure. Inner vertices own their edges; edges among outer ones are the
  /// residual; linked blossoms are an odd group each, and all unreached vertices are one more.
  certificate proof() {
    for (vertex_id v = 0; v < labels_.size(); ++v) {
      if (state_.has_no_capacity(v)) labels_[v] = inner;
    }
    certificate found{.owner = std::vector<vertex_id>(edge_count(g_))};
    for (edge_id e = 0; e < found.owner.size(); ++e) {
      const auto [u, v] = ends(g_, e);
      const vertex_id otherwise = sides_.empty() ? none : first_side_end(u, v);
      found.owner[e] = select(labels_[u] == inner, u, select(labels_[v] == inner, v, otherwise));
    }
    if (!sides_.empty()) return found;

    const auto n = static_cast<vertex_id>(labels_.size());
    for (vertex_id v = 0; v < n; ++v) {
      if (labels_[v] == both && nodes_[v].parent != none && labels_[above(v)] == both)
        blossoms_.merge(v, above(v));
    }
    const auto first_unreached =
        static_cast<vertex_id>(std::ranges::find(labels_, 0) - labels_.begin());
    found.group.assign(n, none);
    for (vertex_id v = 0; v < n; ++v) {
      if (labels_[v] == both) found.group[v] = blossoms_.find(v);
      if (labels_[v] == 0) found.group[v] = first_unreached;
    }
    return found;
  }

 private:
  using label = std::uint8_t;
  static constexpr label outer = 1;
  static constexpr label inner = 2;
  static constexpr label both = 3;
  static constexpr label spent = 4;  // in a tree that has augmented
  static constexpr label marked = 8;

  struct node {
    vertex_id root;
    edge_id parent;  // by which the vertex got its first label
    vertex_id above;
    vertex_id next;  // in the same tree, starting from the root
  };
  /// How a vertex got its second label: across `edge`, then from its end `from` back up the tree.
  struct bridge {
    edge_id edge;
    vertex_id from;
  };
  struct arrival {
    vertex_id vertex;
    std::uint8_t label;
  };

  [[nodiscard]] vertex_id first_side_end(vertex_id u, vertex_id v) const {
    return select(sides_[u] == side::first, u, v);
  }
  [[nodiscard]] std::uint32_t spare(vertex_id v) const { return state_.vertices[v].spare; }
  [[nodiscard]] vertex_id above(vertex_id v) const { return nodes_[v].above; }
  [[nodiscard]] label needed_for(edge_id e) const {
    return static_cast<label>(outer + state_.chosen[e]);
  }
  [[nodiscard]] label first_label(vertex_id v) const {
    return nodes_[v].parent == none ? outer
                                    : static_cast<label>(both ^ needed_for(nodes_[v].parent));
  }

  void start_tree(vertex_id v) {
    nodes_[v] = {.root = v, .parent = none, .above = none, .next = none};
    labels_[v] = outer;
    queue_.push_back({v, outer});
    ++tree_vertices_;
  }

  void grow(vertex_id from, edge_id e, vertex_id v, label as) {
    const vertex_id root = nodes_[from].root;
    nodes_[v] = {
        .root = root, .parent = e, .above = from, .next = std::exchange(nodes_[root].next, v)};
    labels_[v] = as;
    queue_.push_back({v, labels_[v]});
    ++tree_vertices_;
  }

  void scan(vertex_id v, label as) {
    if (labels_[v] == spent) return;
    if (labels_[v] == inner && spare(v) > 0) return augment_to(v);
    const matching_state::vertex at = state_.vertices[v];
    if (as == inner && at.held < 2) {
      if (at.held == 1 && leads_somewhere(v, at.mates, inner)) follow(v, at.edges, at.mates, inner);
      return;
    }
    const std::span<const vertex_id> others = neighbours_[v];
    const edge_span edges = incident_(v);
    work_ += others.size();
    for (std::size_t i = 0; i < others.size() && labels_[v] != spent; ++i) {
      if (!leads_somewhere(v, others[i], as)) continue;
      const bool is_chosen = at.held < 2
                                 ? at.held == 1 && others[i] == at.mates && edges[i] == at.edges
                                 : state_.chosen[edges[i]] != 0;
      if (is_chosen == (as == inner)) follow(v, edges[i], others[i], as);
    }
  }

  /// Is w unreached, or of the same label and in another blossom?
  bool leads_somewhere(vertex_id v, vertex_id w, label as) {
    if (labels_[w] == 0) return true;
    return (labels_[w] & as) != 0 &&
           (labels_[w] == both ? blossoms_.find(v) != blossoms_.find(w) : v != w);
  }

  void follow(vertex_id v, edge_id e, vertex_id w, label as) {
    const vertex_id root = nodes_[v].root;
    if (labels_[w] == 0) {
      grow(v, e, w, both ^ as);
      const matching_state::vertex& there = state_.vertices[w];
      if (there.spare > 0) return augment_to(w);
      if (as == inner || there.held != 1 || labels_[there.mates] != 0 || spare(there.mates) > 0)
        return;
      queue_.pop_back();  // the usual step, in one: on to w's only mate
      grow(w, there.edges, there.mates, outer);
    } else if (nodes_[w].root != root) {
      augment_across(v, e, w);
    } else if (e != nodes_[v].parent && e != nodes_[w].parent) {
      contract(v, e, w);
      if (labels_[root] == both && spare(root) > 1) augment_to(root);
    }
  }

  void contract(vertex_id v, edge_id e, vertex_id w) {
    const vertex_id base = common_base(blossoms_.find(v), blossoms_.find(w));
    const auto label_twice = [&](vertex_id x, vertex_id from) {
      if (labels_[x] == both) return;
      bridges_[x] = {e, from};
      const bool has_nowhere_to_go =
          labels_[x] == outer && spare(x) == 0 && state_.vertices[x].held == 1;
      if (!has_nowhere_to_go) queue_.push_back({x, static_cast<label>(both ^ labels_[x])});
      labels_[x] = both;
    };
    for (const vertex_id from : {v, w}) {
      for (vertex_id x = blossoms_.find(from); x != base; x = blossoms_.find(above(x))) {
        label_twice(x, from);
        blossoms_.merge(x, base);
      }
    }
    label_twice(base, v);
  }

  /// Climbs from both in turn, so that the cost is that of the blossom's own cycle.
  vertex_id common_base(vertex_id a, vertex_id b) {
    climbed_.clear();
    for (; a == none || (labels_[a] & marked) == 0; std::swap(a, b)) {
      if (a == none) continue;
      labels_[a] |= marked;
      climbed_.push_back(a);
      a = nodes_[a].parent == none ? none : blossoms_.find(above(a));
    }
    for (const vertex_id x : climbed_) labels_[x] &= both;
    return a;
  }

  /// Appends the edges of the trail that gave v this label, in no order.
  void trace(vertex_id v, label as) {
    stretches_.push_back({{v, as}, nodes_[v].root});
    while (!stretches_.empty()) {
      auto [at, top] = stretches_.back();
      stretches_.pop_back();
      while (at.vertex != top || at.label != first_label(top)) {
        bridge step{nodes_[at.vertex].parent, at.vertex};
        if (at.label != first_label(at.vertex)) {
          step = bridges_[at.vertex];
          stretches_.push_back({{step.from, needed_for(step.edge)}, at.vertex});
        }
        trail_.push_back(step.edge);
        at = {other_end(g_, step.edge, step.from), needed_for(step.edge)};
      }
    }
  }

  void augment_to(vertex_id end) {
    trail_.clear();
    trace(end, inner);
    flip(nodes_[end].root, end);
  }

  void augment_across(vertex_id v, edge_id e, vertex_id w) {
    trail_.assign(1, e);
    trace(v, needed_for(e));
    trace(w, needed_for(e));
    flip(nodes_[v].root, nodes_[w].root);
  }

  void flip(vertex_id one_end, vertex_id other) {
    for (const edge_id e : trail_) state_.toggle(e, ends(g_, e)[0], ends(g_, e)[1]);
    places_ -= 2;
    for (const vertex_id end : {one_end, other}) {
      if (labels_[end] == spent) continue;
      for (vertex_id v = nodes_[end].root; v != none; v = nodes_[v].next) {
        labels_[v] = spent;
        spent_.push_back(v);
      }
    }
  }

  /// Frees the spent vertices, and lets the live trees reach for them: by scanning the edges
  /// of the trees or of the freed, whichever are fewer.
  void regrow() {
    tree_vertices_ -= spent_.size();
    grafts_.assign(spent_.size(), none);
    if (spent_.size() > std::max(tree_vertices_, labels_.size() / 16)) {
      for (vertex_id v = 0; v < labels_.size(); ++v) {
        if ((labels_[v] & outer) != 0) queue_.push_back({v, outer});
        if ((labels_[v] & inner) != 0) queue_.push_back({v, inner});
      }
    } else if (tree_vertices_ > 0) {
      std::ranges::transform(spent_, grafts_.begin(),
                             [this](vertex_id v) { return edge_from_a_tree(v); });
    }
    for (std::size_t i = 0; i < spent_.size(); ++i) {
      const vertex_id v = spent_[i];
      labels_[v] = 0;
      if (sides_.empty()) blossoms_.isolate(v);
      if (spare(v) > 0 && nodes_[v].parent == none) {
        start_tree(v);
      } else if (grafts_[i] != none) {
        grow(other_end(g_, grafts_[i], v), grafts_[i], v, both ^ needed_for(grafts_[i]));
      }
    }
    spent_.clear();
  }

  edge_id edge_from_a_tree(vertex_id v) {
    const std::span<const vertex_id> others = neighbours_[v];
    const edge_span edges = incident_(v);
    work_ += others.size();
    for (std::size_t i = 0; i < others.size(); ++i) {
      const label there = labels_[others[i]];
      if ((there & both) != 0 && (there & needed_for(edges[i])) != 0) return edges[i];
    }
    return none;
  }

  const G& g_;
  const neighbour_lists& neighbours_;
  matching_state& state_;
  std::span<const side> sides_;
  incidence<G> incident_;
  std::vector<label> labels_;
  std::vector<node> nodes_;
  disjoint_sets blossoms_;  // each under its base
  std::vector<bridge> bridges_;
  std::vector<arrival> queue_;
  std::vector<vertex_id> spent_;
  std::vector<edge_id> trail_;      // the augmenting one
  std::vector<vertex_id> climbed_;  // by `common_base`
  std::vector<edge_id> grafts_;     // of each spent vertex: an edge from a live tree, or `none`
  std::vector<std::pair<arrival, vertex_id>> stretches_;
  std::size_t tree_vertices_ = 0;
  std::uint64_t places_ = 0;  // spare, in all
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
