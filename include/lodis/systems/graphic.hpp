// The rule "no cycle".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/base/dynamic_forest.hpp>
#include <lodis/base/per_thread.hpp>
#include <lodis/concepts/graph.hpp>
#include <lodis/systems/heaviest/greedy.hpp>

namespace lodis {

/// At v, edge e stands for the link `link(v, e)`, a pair of integers, in a graph of v's own.
/// v accepts the sets whose links form a forest. α = k = 1.
template <detail::attribute Link>
  requires detail::integer_pair<detail::attribute_t<Link>>
class graphic_matroid : public detail::exact_matroid {
  class linked;

 public:
  using proven = detail::library_rule<graphic_matroid>;

  explicit graphic_matroid(Link link) : link_(std::move(link)) {}

  bool operator()(vertex_id v, edge_span set) const {
    forest& links = empty_forest();
    return std::ranges::all_of(set, [&](edge_id e) { return join(v, e, links); });
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    forest& links = empty_forest();
    for (const edge_id e : offered) {
      if (join(v, e, links)) answer.push_back(e);
    }
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    return detail::heaviest_in_matroid(*this, v, offered, weights, answer);
  }

  [[nodiscard]] linked state(vertex_id v) const { return {*this, v}; }

 private:
  class linked {
   public:
    linked(const graphic_matroid& rule, vertex_id v) : rule_(&rule), v_(v) {}

    bool fits(edge_id e) {
      const auto [a, b] = ends(e);
      return !trees_.connected(a, b);
    }
    void add(edge_id e) {
      const auto [a, b] = ends(e);
      trees_.link(a, b);
      edge_between_[key(a, b)] = e;
    }
    void remove(edge_id e) {
      const auto [a, b] = ends(e);
      trees_.cut(a, b);
    }

    void circuit(edge_id e, std::vector<edge_id>& found) {
      const auto [a, b] = ends(e);
      trees_.path(a, b, found);
      for (std::size_t i = 0; i + 1 < found.size(); ++i)
        found[i] = static_cast<edge_id>(edge_between_.get(key(found[i], found[i + 1])));
      found.pop_back();
    }

   private:
    static std::uint64_t key(std::uint32_t a, std::uint32_t b) {
      return std::uint64_t{std::max(a, b)} << 32U | std::min(a, b);
    }

    std::pair<std::uint32_t, std::uint32_t> ends(edge_id e) {
      const auto numbered = rule_->numbered_ends(v_, e, nodes_);
      trees_.grow(nodes_.size());
      return numbered;
    }

    const graphic_matroid* rule_;
    vertex_id v_;
    detail::scratch_map nodes_;
    detail::scratch_map edge_between_;
    detail::dynamic_forest trees_;
  };

  /// Links that are only added need no more than union-find.
  struct forest {
    detail::scratch_map nodes;
    detail::disjoint_sets trees{0};
  };

  static forest& empty_forest() {
    auto& links = detail::per_thread<forest>();
    links.nodes.cleared();
    links.trees.clear();
    return links;
  }

  std::pair<std::uint32_t, std::uint32_t> numbered_ends(vertex_id v, edge_id e,
                                                        detail::scratch_map& nodes) const {
    const auto [from, to] = link_(v, e);
    return {nodes.number(from), nodes.number(to)};
  }

  bool join(vertex_id v, edge_id e, forest& links) const {
    const auto [a, b] = numbered_ends(v, e, links.nodes);
    links.trees.grow(links.nodes.size());
    return links.trees.merge(a, b);
  }

  detail::interruptible<Link> link_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
