// Opt-in: Boost.Graph.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <concepts>
#include <utility>

#include <boost/graph/graph_traits.hpp>

#include <lodis/adapters/handle_graph.hpp>

namespace lodis {
namespace detail::by_argument {

// These hide a user's globals of the same names, which would switch off lookup by argument.
void vertices() = delete;
void edges() = delete;
void source() = delete;
void target() = delete;

template <class G>
concept boost_graph = requires(const G& g) {
  vertices(g);
  source(*edges(g).first, g);
};

template <boost_graph G>
auto boost_handles(const G& g) {
  using traits = boost::graph_traits<G>;
  handles<typename traits::vertex_descriptor, typename traits::edge_descriptor> found;
  for (auto [v, end] = vertices(g); v != end; ++v) found.add_vertex(*v);
  for (auto [e, end] = edges(g); e != end; ++e) found.add_edge(*e, source(*e, g), target(*e, g));
  return found;
}

}  // namespace detail::by_argument

/// From any graph that lists its vertices and edges, filtered ones too. Direction is ignored.
/// The handles are its descriptors.
template <detail::by_argument::boost_graph G>
auto from_boost(const G& g) {
  return handle_graph(detail::by_argument::boost_handles(g));
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
