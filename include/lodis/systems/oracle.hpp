// How the algorithms ask any local system: defaults for what it lacks, checks on what it says.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/base/error.hpp>
#include <lodis/base/scratch_map.hpp>
#include <lodis/concepts/system.hpp>
#include <lodis/systems/trust.hpp>

namespace lodis::detail {

/// A function of a vertex and one of its edges, such as the edge's topic there.
template <class F>
concept attribute = std::regular_invocable<const F&, vertex_id, edge_id>;

template <attribute F>
using attribute_t = std::invoke_result_t<const F&, vertex_id, edge_id>;

template <class F>
concept integer_attribute = attribute<F> && std::integral<std::remove_cvref_t<attribute_t<F>>>;

/// A user's function inside a built-in rule. One question may call it a million times, so the
/// deadline is checked before each.
template <class F>
class interruptible {
 public:
  explicit interruptible(F function) : function_(std::move(function)) {}

  template <std::integral... Ids>
  decltype(auto) operator()(Ids... ids) const {
    check_deadline();
    return function_(ids...);
  }

 private:
  F function_;
};

/// Checks the deadline, and then asks. Only the library's own rules may be interrupted while they
/// answer.
template <local_system S, std::invocable Question>
decltype(auto) ask(Question question) {
  check_deadline();
  const deadline_scope scope(is_library_type<S> ? deadline_scope::current() : nullptr);
  return question();
}

/// From this many edges on, a rule's state answers sooner than its predicate, set-up included.
inline constexpr std::size_t edges_worth_a_state = 24;

/// Base of the built-in matroids, whose oracles are exact.
struct exact_matroid {
  static constexpr bool is_matroid = true;
  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
  static constexpr int k(vertex_id /*v*/, edge_span /*edges*/) { return 1; }
};

template <std::integral Limit>
std::size_t checked_limit(Limit limit, vertex_id v) {
  if constexpr (std::signed_integral<Limit>) {
    if (limit < 0) fail(the_vertex(v), " has the negative limit ", limit);
  }
  return static_cast<std::size_t>(limit);
}

inline std::optional<fraction> at_least_one(std::optional<fraction> declared, std::string_view name,
                                            vertex_id v) {
  if (declared && declared->numerator() < declared->denominator()) {
    fail(the_vertex(v), " declares ", name, " = ", declared->numerator(), "/",
         declared->denominator(), ", below 1");
  }
  return declared;
}

template <local_system S>
std::optional<fraction> k_of(const S& systems, vertex_id v, edge_span edges) {
  if constexpr (k_system<S>) return at_least_one(systems.k(v, edges), "k", v);
  return std::nullopt;
}

/// Without an oracle of its own a system gets the greedy one, whose α is k.
template <local_system S>
std::optional<fraction> alpha_of(const S& systems, vertex_id v, edge_span edges) {
  if constexpr (local_oracle<S>) return at_least_one(systems.alpha(v, edges), "alpha", v);
  return k_of(systems, v, edges);
}

template <local_system S>
bool accepts_alone(const S& systems, vertex_id v, edge_id e) {
  return systems(v, edge_span(&e, 1));
}

/// Does v, which accepts `held` less its last edge, accept all of it?
template <local_system S>
bool accepts_last(const S& systems, vertex_id v, edge_span held) {
  if constexpr (incremental_system<S>) return systems.accepts_last(v, held);
  return systems(v, held);
}

/// The length of the longest prefix of `edges` that v accepts, by doubling and then halving.
template <local_system S>
std::size_t accepted_prefix(const S& systems, vertex_id v, edge_span edges) {
  std::size_t accepted = 0;
  std::size_t rejected = edges.size() + 1;
  while (accepted + 1 < rejected) {
    const std::size_t length =
        std::min(std::max<std::size_t>(2 * accepted, 1), (accepted + rejected) / 2);
    (systems(v, edges.first(length)) ? accepted : rejected) = length;
  }
  return accepted;
}

/// Cuts `edges` into runs that v rejects, and visits the position of each one's last edge. An
/// accepted set misses an edge of every run.
template <local_system S, std::invocable<std::size_t> Visit>
void for_each_rejected_run(const S& systems, vertex_id v, edge_span edges, Visit visit) {
  for (std::size_t at = 0; (at += accepted_prefix(systems, v, edges.subspan(at))) < edges.size();)
    visit(at++);
}

/// Adds to the accepted set `held` each offered edge that still fits.
template <local_system S>
void grow_greedily(const S& systems, vertex_id v, edge_span offered, std::vector<edge_id>& held) {
  if constexpr (offers_state<S>) {
    if (offered.size() >= edges_worth_a_state) {
      auto state = systems.state(v);
      for (const edge_id e : held) state.add(e);
      for (const edge_id e : offered) {
        if (state.fits(e)) state.add(held.emplace_back(e));
      }
      return;
    }
  }
  for (const edge_id e : offered) {
    held.push_back(e);
    if (!accepts_last(systems, v, held)) held.pop_back();
  }
}

template <local_system S>
void choose(const S& systems, vertex_id v, edge_span offered, std::vector<edge_id>& answer) {
  if constexpr (local_oracle<S>) {
    systems.choose(v, offered, answer);
  } else {
    grow_greedily(systems, v, offered, answer);
  }
}

/// Asks oracles, and throws invalid_oracle for an answer that cannot be right.
template <local_system S>
class oracle {
 public:
  explicit oracle(const S& systems, bool checked = false) : systems_(systems), checked_(checked) {}

  void ask(vertex_id v, edge_span offered, std::vector<edge_id>& answer) {
    answer.clear();
    if (offered.empty()) return;
    choose(systems_, v, offered, answer);
    if constexpr (local_oracle<S> && !proven_system<S>) require_subset(v, offered, answer);
    if (checked_ && !systems_(v, answer)) {
      fail<invalid_oracle>("the oracle of ", the_vertex(v), " chose a set that the vertex rejects");
    }
  }

 private:
  void require_subset(vertex_id v, edge_span offered, edge_span answer) {
    if (answer.empty()) return require_none_fits(v, offered);
    std::size_t in_order = 0;
    for (const edge_id e : offered) {
      if (e == answer[in_order]) ++in_order;
      if (in_order == answer.size()) return;
    }
    unused_.cleared();
    for (const edge_id e : offered) unused_[e] = 1;
    for (const edge_id e : answer) {
      if (unused_[e]-- != 1) {
        fail<invalid_oracle>("the oracle of ", the_vertex(v), " chose ", the_edge(e),
                             " twice, or without being offered it");
      }
    }
  }

  void require_none_fits(vertex_id v, edge_span offered) const {
    if (!alpha_of(systems_, v, offered)) return;
    for (const edge_id e : offered) {
      if (accepts_alone(systems_, v, e)) {
        fail<invalid_oracle>("the oracle of ", the_vertex(v), " chose nothing, though ",
                             the_edge(e), " fits");
      }
    }
  }

  const S& systems_;
  bool checked_;
  scratch_map unused_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
