// One call from a list of contacts to the chosen pairs.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include <lodis/problems/matching.hpp>
#include <lodis/problems/timed_graph.hpp>

namespace lodis {
namespace detail {

template <class R>
concept contact_range = std::convertible_to<const R&, std::span<const contact>>;

}  // namespace detail

/// The most pairs such that no two with a vertex in common share a time label. A chosen pair
/// takes all its contacts. The result speaks of `timed_graph(vertex_count, contacts)`.
template <detail::contact_range Contacts = std::initializer_list<contact>>
[[nodiscard]] selection<std::pair<vertex_id, vertex_id>> timed_matching(
    std::size_t vertex_count, const Contacts& contacts, const solve_options& options = {},
    algorithm which = algorithm::automatic) {
  const timed_graph instance(vertex_count, contacts);
  selection<std::pair<vertex_id, vertex_id>> answer{
      run(which, instance.graph(), instance.rules(), options)};
  for (const edge_id e : answer.edges) {
    const auto [u, v] = instance.graph().vertices(e);
    answer.chosen.emplace_back(u, v);
  }
  return answer;
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
