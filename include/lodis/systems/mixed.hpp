// Different kinds of rule at different vertices.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstddef>
#include <tuple>
#include <utility>

#include <lodis/systems/conjunction.hpp>

namespace lodis {

/// Vertex v follows the system at position `kind(v)`, an integer, bool or enumerator, and keeps
/// all that this system offers. Throws invalid_input for a position out of range.
template <std::regular_invocable<vertex_id> Kind, local_system... Systems>
  requires(sizeof...(Systems) > 0)
class mixed : public detail::composite_rule<mixed<Kind, Systems...>> {
 public:
  using proven = detail::library_rule<mixed, (detail::needs_no_trust<Systems> && ...)>;
  static constexpr bool is_matroid = (matroid<Systems> && ...);

  explicit mixed(Kind kind, Systems... systems)
      : kind_(std::move(kind)), systems_(std::move(systems)...) {}

 private:
  friend detail::conjunction;

  void gather_factors(vertex_id v, detail::conjunction& rules) const {
    const auto position = static_cast<std::size_t>(kind_(v));
    if (position >= sizeof...(Systems)) {
      detail::fail(detail::the_vertex(v), " is of kind ", position, ", but there are ",
                   sizeof...(Systems), " kinds");
    }
    std::size_t next = 0;
    std::apply(
        [&](const Systems&... each) {
          ((next++ == position ? rules.gather(each, v) : void()), ...);
        },
        systems_);
  }

  detail::interruptible<Kind> kind_;
  std::tuple<Systems...> systems_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
