// Different kinds of rule at different vertices.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis {

/// Vertex v follows the system at position `kind(v)`, an integer, bool or enumerator, and keeps
/// that system's oracle, α, k and rows. Throws invalid_input for a position out of range.
template <std::regular_invocable<vertex_id> Kind, local_system... Systems>
  requires(sizeof...(Systems) > 0)
class mixed {
 public:
  using proven = std::conditional_t<(detail::needs_no_trust<Systems> && ...), mixed, void>;
  static constexpr bool is_matroid = (matroid<Systems> && ...);

  explicit mixed(Kind kind, Systems... systems)
      : kind_(std::move(kind)), systems_(std::move(systems)...) {}

  bool operator()(vertex_id v, edge_span set) const {
    return at(v, [&](const auto& s) -> bool { return s(v, set); });
  }
  [[nodiscard]] bool accepts_last(vertex_id v, edge_span set) const {
    return at(v, [&](const auto& s) { return detail::accepts_last(s, v, set); });
  }
  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    at(v, [&](const auto& s) { detail::choose(s, v, offered, answer); });
  }
  [[nodiscard]] std::optional<fraction> alpha(vertex_id v, edge_span edges) const {
    return at(v, [&](const auto& s) { return detail::alpha_of(s, v, edges); });
  }
  [[nodiscard]] std::optional<fraction> k(vertex_id v, edge_span edges) const {
    return at(v, [&](const auto& s) { return detail::k_of(s, v, edges); });
  }

  template <std::invocable<std::size_t, edge_span> Emit>
  bool rows(vertex_id v, edge_span edges, Emit&& emit) const {
    return at(v, [&]<class S>(const S& s) {
      if constexpr (row_system<S>) return s.rows(v, edges, emit);
      return false;
    });
  }

 private:
  template <class Visit>
  auto at(vertex_id v, Visit visit) const {
    return dispatch<0>(v, static_cast<std::size_t>(kind_(v)), visit);
  }

  template <std::size_t Position, class Visit>
  auto dispatch(vertex_id v, std::size_t position, Visit& visit) const {
    if constexpr (Position + 1 < sizeof...(Systems)) {
      if (position != Position) return dispatch<Position + 1>(v, position, visit);
    } else if (position != Position) {
      detail::fail("vertex ", v, " is of kind ", position, ", but there are ", sizeof...(Systems),
                   " kinds");
    }
    return visit(std::get<Position>(systems_));
  }

  Kind kind_;
  std::tuple<Systems...> systems_;
};

}  // namespace lodis
