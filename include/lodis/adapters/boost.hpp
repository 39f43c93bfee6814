// Opt-in: Boost.Graph.
#pragma once

#include <concepts>
#include <utility>

#include <boost/graph/graph_traits.hpp>

#include <lodis/adapters/handle_graph.hpp>

namespace lodis {
namespace detail {

template <class G>
concept boost_graph = requires(const G& g) {
  vertices(g);
  source(*edges(g).first, g);
};

}  // namespace detail

/// From any graph that lists its vertices and edges, filtered ones too. Direction is ignored.
/// The handles are its descriptors.
template <detail::boost_graph G>
auto from_boost(const G& g) {
  using traits = boost::graph_traits<G>;
  detail::handles<typename traits::vertex_descriptor, typename traits::edge_descriptor> found;
  for (auto [v, end] = vertices(g); v != end; ++v) found.add_vertex(*v);
  for (auto [e, end] = edges(g); e != end; ++e) found.add_edge(*e, source(*e, g), target(*e, g));
  return handle_graph(std::move(found));
}

}  // namespace lodis
