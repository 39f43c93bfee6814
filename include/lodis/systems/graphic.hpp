// The rule "no cycle".
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/concepts/graph.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis {

/// At v, edge e stands for the link `link(v, e)`, a pair of integers, in a graph of v's own.
/// v accepts the sets whose links form a forest. α = k = 1.
template <detail::attribute Link>
  requires detail::integer_pair<detail::attribute_t<Link>>
class graphic_matroid : public detail::exact_matroid {
 public:
  using proven = graphic_matroid;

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

 private:
  struct forest {
    detail::tally nodes;
    detail::disjoint_sets trees;
  };

  static forest& empty_forest() {
    thread_local forest links;
    links.nodes.cleared();
    links.trees.clear();
    return links;
  }

  bool join(vertex_id v, edge_id e, forest& links) const {
    const auto [from, to] = link_(v, e);
    const std::uint32_t a = links.nodes.number(from);
    const std::uint32_t b = links.nodes.number(to);
    links.trees.grow(links.nodes.size());
    return links.trees.merge(a, b);
  }

  Link link_;
};

}  // namespace lodis
