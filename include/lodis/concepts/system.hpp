// What lodis asks of the rules at the vertices. One object speaks for all vertices.
//
// Only `local_system` is required; each refinement buys speed or a stronger proof. A set is a span
// of distinct edges of the vertex, in no promised order, and lasts for the call. The same question
// must always get the same answer.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include <lodis/base/arithmetic.hpp>
#include <lodis/base/types.hpp>

namespace lodis {

/// `s(v, set)`: does v accept this set? It must accept the empty set, and every subset of a set
/// that it accepts.
template <class S>
concept local_system = std::predicate<const S&, vertex_id, edge_span>;

/// `choose(v, offered, answer)` appends an accepted subset of `offered` to the empty `answer`.
/// `alpha(v, edges)` >= 1 promises: when any subset of `edges` is offered, the answer has at least
/// 1/α of the largest accepted size. std::nullopt promises nothing.
template <class S>
concept local_oracle = local_system<S> && requires(const S& s, vertex_id v, edge_span set,
                                                   std::vector<edge_id>& answer) {
  s.choose(v, set, answer);
  { s.alpha(v, set) } -> std::convertible_to<std::optional<fraction>>;
};

/// `k(v, edges)` >= 1 promises: within any subset of `edges`, no maximal accepted set is more than
/// k times as large as another. std::nullopt promises nothing.
template <class S>
concept k_system = local_system<S> && requires(const S& s, vertex_id v, edge_span set) {
  { s.k(v, set) } -> std::convertible_to<std::optional<fraction>>;
};

/// A k-system with k = 1 everywhere, declared by `static constexpr bool is_matroid = true`.
template <class S>
concept matroid = k_system<S> && requires { requires S::is_matroid; };

/// `limit(v)`: v accepts exactly the sets of at most that many edges.
template <class S>
concept capacity_system = matroid<S> && requires(const S& s, vertex_id v) {
  { s.limit(v) } -> std::same_as<std::size_t>;
};

/// `accepts_last(v, set)`: given that v accepts the set without its last edge, does it accept all?
template <class S>
concept incremental_system = local_system<S> && requires(const S& s, vertex_id v, edge_span set) {
  { s.accepts_last(v, set) } -> std::convertible_to<bool>;
};

/// `rows(v, edges, sink)` calls `sink(limit, members)` for subsets of `edges` of which v accepts
/// at most `limit`. It returns true if v accepts every subset of `edges` that keeps to them all.
template <class S>
concept row_system = local_system<S> && requires(const S& s, vertex_id v, edge_span set,
                                                 void (&sink)(std::size_t, edge_span)) {
  { s.rows(v, set, sink) } -> std::same_as<bool>;
};

/// `constraints(v, edges, sink)` is `rows` with coefficients. It calls
/// `sink(limit, members, coefficients)` for subsets of `edges` whose coefficients sum to at most
/// `limit` in every accepted set. All are integers of 0 or more. It returns true if v accepts every
/// subset of `edges` that keeps to them all.
template <class S>
concept constraint_system =
    local_system<S> &&
    requires(const S& s, vertex_id v, edge_span set, void (&sink)(weight, edge_span, weight_span)) {
      { s.constraints(v, set, sink) } -> std::same_as<bool>;
    };

/// `heaviest(v, offered, weights, answer)` appends an accepted subset of `offered`, as heavy as it
/// can find, to the empty `answer`. It returns a bound that no accepted subset exceeds: the
/// answer's weight, if that is the heaviest. `weights[i]` belongs to `offered[i]`; all are
/// positive, and they sum to at most 2^61.
template <class S>
concept weighted_oracle =
    local_system<S> && requires(const S& s, vertex_id v, edge_span set, weight_span weights,
                                std::vector<edge_id>& answer) {
      { s.heaviest(v, set, weights, answer) } -> std::integral;
    };

/// `state(v)` gives a movable object that holds an accepted set of v, at first the empty one.
/// `fits(e)` says whether v accepts the set with e too, `add(e)` adds an edge that fits, and
/// `remove(e)` takes out one that is held. It may refer to the rule.
template <class S>
concept stateful_system = local_system<S> && requires(const S& s, vertex_id v, edge_id e) {
  { s.state(v) } -> std::move_constructible;
  { s.state(v).fits(e) } -> std::convertible_to<bool>;
  s.state(v).add(e);
  s.state(v).remove(e);
};

/// May be called from several threads at once, declared by
/// `static constexpr bool is_thread_safe = true`. Any other is called on the caller's thread only.
template <class S>
concept thread_safe_system = local_system<S> && requires { requires S::is_thread_safe; };

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
