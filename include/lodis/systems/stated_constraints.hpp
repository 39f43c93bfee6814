// The linear constraints that a rule states, rows and budgets alike, with a user's checked.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include <lodis/base/scratch_map.hpp>
#include <lodis/systems/local_rule.hpp>

namespace lodis::detail {

/// Throws invalid_oracle unless each constraint is well formed, on edges that were offered.
class constraint_guard {
 public:
  constraint_guard(vertex_id v, edge_span offered) : v_(v) {
    for (const edge_id e : offered) last_seen_in_[e] = 1;
  }

  void check(weight limit, edge_span members, weight_span coefficients) {
    if (!coefficients.empty() && coefficients.size() != members.size()) {
      fail<invalid_oracle>("a constraint of ", the_vertex(v_), " has ", coefficients.size(),
                           " coefficients for ", members.size(), " edges");
    }
    if (limit < 0 || std::ranges::any_of(coefficients, [](weight a) { return a < 0; }))
      fail<invalid_oracle>("a constraint of ", the_vertex(v_),
                           " has a negative limit or coefficient");
    ++constraint_;
    for (const edge_id e : members) {
      const std::int64_t last = std::exchange(last_seen_in_[e], constraint_);
      if (last == 0 || last == constraint_) {
        fail<invalid_oracle>("a constraint of ", the_vertex(v_), " holds ", the_edge(e),
                             " twice, or without being offered it");
      }
    }
  }

 private:
  vertex_id v_;
  scratch_map last_seen_in_;
  std::int64_t constraint_ = 1;
};

/// Passes on the constraints of v's rule on `edges`. True if they say all that the rule does.
inline bool stated_constraints(const local_rule& rule, vertex_id v, edge_span edges,
                               constraint_sink sink) {
  if (rule.members().rows == nullptr && rule.members().constraints == nullptr) return false;
  std::optional<constraint_guard> guard;
  if (!rule.members().is_built_in) guard.emplace(v, edges);
  const auto pass_on = [&](weight limit, edge_span members, weight_span coefficients) {
    if (guard) guard->check(limit, members, coefficients);
    sink(limit, members, coefficients);
  };
  const bool rows_suffice = rule.rows(edges, [&](std::size_t limit, edge_span members) {
    pass_on(static_cast<weight>(std::min(limit, members.size())), members, {});
  });
  return rule.own_constraints(edges, pass_on) || rows_suffice;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
