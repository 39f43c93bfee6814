// Several rules at every vertex.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <tuple>
#include <utility>

#include <lodis/systems/conjunction.hpp>

namespace lodis {

/// A vertex accepts the sets that all the systems accept: `all_of(knapsack(...), capacity(3))`.
/// Each keeps its constraints, weighted oracle and state, and `solve` uses them one by one. Of
/// several, the oracle is greedy, and α = k = the sum of their k.
template <local_system... Systems>
  requires(sizeof...(Systems) > 0)
class all_of : public detail::composite_rule<all_of<Systems...>> {
 public:
  using proven = detail::library_rule<all_of, (detail::needs_no_trust<Systems> && ...)>;
  static constexpr bool is_thread_safe = (thread_safe_system<Systems> && ...);

  explicit all_of(Systems... systems) : systems_(std::move(systems)...) {}

 private:
  friend detail::conjunction;

  void gather_factors(vertex_id v, detail::conjunction& rules) const {
    std::apply([&](const Systems&... each) { (rules.gather(each, v), ...); }, systems_);
  }

  std::tuple<Systems...> systems_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
