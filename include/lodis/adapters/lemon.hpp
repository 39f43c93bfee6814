// Opt-in: LEMON. It uses none of LEMON's maps, some of which do not compile as C++20.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <utility>

#include <lemon/core.h>

#include <lodis/adapters/handle_graph.hpp>

namespace lodis {
namespace detail {

template <class G>
concept lemon_graph = requires {
  typename G::NodeIt;
  typename G::ArcIt;
};

}  // namespace detail

/// From a graph, with its Node and Edge as handles, or a digraph, with its Node and Arc.
/// Direction is ignored.
template <detail::lemon_graph G>
auto from_lemon(const G& g) {
  const auto with_nodes = [&](auto found) {
    for (typename G::NodeIt v(g); v != lemon::Invalid(); ++v) found.add_vertex(v);
    return found;
  };
  if constexpr (requires { typename G::EdgeIt; }) {
    auto found = with_nodes(detail::handles<typename G::Node, typename G::Edge>());
    for (typename G::EdgeIt e(g); e != lemon::Invalid(); ++e) found.add_edge(e, g.u(e), g.v(e));
    return handle_graph(std::move(found));
  } else {
    auto found = with_nodes(detail::handles<typename G::Node, typename G::Arc>());
    for (typename G::ArcIt a(g); a != lemon::Invalid(); ++a)
      found.add_edge(a, g.source(a), g.target(a));
    return handle_graph(std::move(found));
  }
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
