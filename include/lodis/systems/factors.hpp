// The rules of one vertex, which must all hold. `mixed` and `all_of` may nest in any way; the
// solver and the checker see through them to the plain rules, which are the vertex's *factors*.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include <lodis/base/ratio.hpp>
#include <lodis/systems/any_state.hpp>
#include <lodis/systems/stated_constraints.hpp>

namespace lodis::detail {

template <class Derived>
class factored_rule;

/// One factor, the usual case, needs no allocation.
class conjunction {
 public:
  template <local_system S>
  conjunction(const S& systems, vertex_id v) {
    gather(systems, v);
  }

  /// Adds v's factors under `systems`.
  template <local_system S>
  void gather(const S& systems, vertex_id v) {
    if constexpr (std::is_base_of_v<factored_rule<S>, S>) {
      systems.gather_factors(v, *this);
    } else if (count_++ == 0) {
      only_ = local_rule(systems, v);
    } else {
      if (several_.empty()) several_.push_back(only_);
      several_.emplace_back(systems, v);
    }
  }

  [[nodiscard]] std::span<const local_rule> factors() const {
    return {count_ > 1 ? several_.data() : &only_, count_};
  }

 private:
  std::size_t count_ = 0;
  local_rule only_;
  std::vector<local_rule> several_;
};

/// The factors of any local system, behind one type. It refers to the system.
class factor_source {
 public:
  template <local_system S>
  explicit factor_source(const S& systems)
      : systems_(erased_address(systems)),
        gather_([](const void* erased, vertex_id v, conjunction& rules) {
          rules.gather(restored<S>(erased), v);
        }) {}

  void gather_factors(vertex_id v, conjunction& rules) const { gather_(systems_, v, rules); }

 private:
  const void* systems_;
  void (*gather_)(const void*, vertex_id, conjunction&);
};

class joint_state {
 public:
  explicit joint_state(const conjunction& rules)
      : states_(rules.factors().begin(), rules.factors().end()) {}

  bool fits(edge_id e) {
    return std::ranges::all_of(states_, [e](any_state& state) { return state.fits(e); });
  }
  void add(edge_id e) {
    for (any_state& state : states_) state.add(e);
  }
  void remove(edge_id e) {
    for (any_state& state : states_) state.remove(e);
  }

 private:
  std::vector<any_state> states_;
};

/// What a local system says of itself, from `Derived::gather_factors(v, conjunction&)`, which must
/// give at least one factor. A vertex with one keeps that rule's α and k.
template <class Derived>
class factored_rule {
 public:
  bool operator()(vertex_id v, edge_span set) const {
    return every(v, [&](const local_rule& rule) { return rule.accepts(set); });
  }
  [[nodiscard]] bool accepts_last(vertex_id v, edge_span set) const {
    return every(v, [&](const local_rule& rule) { return rule.accepts_last(v, set); });
  }
  [[nodiscard]] joint_state state(vertex_id v) const { return joint_state(at(v)); }

  [[nodiscard]] std::optional<fraction> alpha(vertex_id v, edge_span edges) const {
    const conjunction rules = at(v);
    return rules.factors().size() == 1 ? rules.factors().front().alpha(edges) : k(v, edges);
  }

  /// Each edge outside a maximal set is blocked by some factor, so the factors' k add up.
  [[nodiscard]] std::optional<fraction> k(vertex_id v, edge_span edges) const {
    const conjunction rules = at(v);
    guarantee sum = rules.factors().front().k(edges);
    for (const local_rule& rule : rules.factors().subspan(1)) sum = plus(sum, rule.k(edges));
    return sum;
  }

  template <std::invocable<std::size_t, edge_span> Sink>
  bool rows(vertex_id v, edge_span edges, Sink&& sink) const {
    const auto pass_on = [&](std::size_t limit, edge_span members) { sink(limit, members); };
    return each(v, [&](const local_rule& rule) { return rule.rows(edges, pass_on); });
  }

  template <std::invocable<weight, edge_span, weight_span> Sink>
  bool constraints(vertex_id v, edge_span edges, Sink&& sink) const {
    std::vector<weight> ones;
    const auto pass_on = [&](weight limit, edge_span members, weight_span coefficients) {
      if (coefficients.empty()) ones.assign(members.size(), 1);
      sink(limit, members, coefficients.empty() ? ones : coefficients);
    };
    return each(
        v, [&](const local_rule& rule) { return stated_constraints(rule, v, edges, pass_on); });
  }

 protected:
  [[nodiscard]] conjunction at(vertex_id v) const {
    return {static_cast<const Derived&>(*this), v};
  }

 private:
  friend Derived;
  template <class>
  friend class composite_rule;
  factored_rule() = default;

  /// Stops at the first factor that fails.
  template <std::predicate<const local_rule&> Test>
  [[nodiscard]] bool every(vertex_id v, Test test) const {
    return std::ranges::all_of(at(v).factors(), test);
  }

  /// Visits them all.
  template <std::predicate<const local_rule&> Test>
  [[nodiscard]] bool each(vertex_id v, Test test) const {
    const conjunction rules = at(v);
    return std::ranges::count_if(rules.factors(), test) == std::ssize(rules.factors());
  }
};

}  // namespace lodis::detail
