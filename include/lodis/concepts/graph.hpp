// What lodis asks of a graph: four const members over dense ids.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <concepts>
#include <ranges>
#include <tuple>
#include <type_traits>
#include <utility>

#include <lodis/base/types.hpp>

namespace lodis {
namespace detail {

template <class R>
concept integer_range =
    std::ranges::forward_range<R> && std::integral<std::ranges::range_value_t<R>>;

template <class R>
concept integer_lists =
    std::ranges::forward_range<R> && integer_range<std::ranges::range_reference_t<R>>;

template <class P>
concept integer_pair =
    requires { requires std::tuple_size<std::remove_cvref_t<P>>::value == 2; } &&
    std::integral<std::remove_cvref_t<std::tuple_element_t<0, std::remove_cvref_t<P>>>> &&
    std::integral<std::remove_cvref_t<std::tuple_element_t<1, std::remove_cvref_t<P>>>>;

template <class R>
concept integer_pairs =
    std::ranges::forward_range<R> && integer_pair<std::ranges::range_value_t<R>>;

}  // namespace detail

/// `vertices(e)` lists the distinct vertices of edge e, at least one; `edges(v)` lists each edge
/// that holds v, once. Every algorithm checks this first, unless the type declares
/// `static constexpr bool is_valid = true`.
template <class G>
concept hypergraph = requires(const G& g, vertex_id v, edge_id e) {
  { g.vertex_count() } -> std::integral;
  { g.edge_count() } -> std::integral;
  { g.vertices(e) } -> detail::integer_range;
  { g.edges(v) } -> detail::integer_range;
};

/// A hypergraph whose `vertices(e)` is a std::array of two. A loop {v, v} is an edge of the one
/// vertex v: `edges(v)` lists it once, and it counts once there.
template <class G>
concept graph = hypergraph<G> && requires(const G& g, edge_id e) {
  { g.vertices(e) } -> detail::integer_pair;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
