// Graphs from standard containers: edges between arbitrary keys, and adjacency lists.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/adapters/handle_graph.hpp>
#include <lodis/base/scratch_map.hpp>

namespace lodis {
namespace detail {

template <class Edge, std::size_t End>
using end_t = std::remove_cvref_t<std::tuple_element_t<End, Edge>>;

/// A C string is a key by its text, not its address.
template <class Edge>
using key_t =
    std::conditional_t<std::same_as<end_t<Edge, 0>, const char*>, std::string_view, end_t<Edge, 0>>;

template <class R, class Edge = std::ranges::range_value_t<R>>
concept keyed_edges = std::ranges::input_range<const R> && std::copyable<Edge> && requires {
  requires std::tuple_size<Edge>::value >= 2;
} && std::same_as<end_t<Edge, 0>, end_t<Edge, 1>> && key<key_t<Edge>>;

}  // namespace detail

/// From pairs or tuples that begin with two keys of one hashable or ordered type. Each element is
/// an edge, and its own handle.
template <detail::keyed_edges Edges>
auto from_keyed_edges(const Edges& edges) {
  using edge = std::ranges::range_value_t<Edges>;
  detail::handles<detail::key_t<edge>, edge> found;
  for (const auto& e : edges) found.add_edge(e, std::get<0>(e), std::get<1>(e));
  return handle_graph(std::move(found));
}

/// From each vertex's list of neighbours. An edge may be listed at one of its ends or at both.
/// Throws invalid_input for a neighbour out of range.
template <detail::integer_lists Lists>
compact_graph from_adjacency(const Lists& neighbours) {
  const vertex_id n = detail::checked_count(std::ranges::distance(neighbours), "vertices");
  std::vector<std::array<vertex_id, 2>> ends;
  detail::scratch_map
      listed_below;  // for each pair: its edges that the higher end has yet to repeat
  vertex_id u = 0;
  for (auto&& list : neighbours) {
    for (const auto id : list) {
      if (static_cast<std::uint64_t>(id) >= n)
        detail::fail(detail::the_vertex(u), " lists vertex ", id, ", but there are ", n,
                     " vertices");
      const auto v = static_cast<vertex_id>(id);
      std::int64_t& count = listed_below[std::uint64_t{std::min(u, v)} << 32U | std::max(u, v)];
      if (u < v) ++count;
      if (u <= v || count-- <= 0) ends.push_back({u, v});
    }
    ++u;
  }
  return {n, std::move(ends)};
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
