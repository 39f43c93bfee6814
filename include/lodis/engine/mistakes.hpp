// Overloads of `solve` and `verify` for the calls that no real one takes. Each fails to compile
// with one sentence on what to do, in place of a list of candidates.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <concepts>
#include <ranges>
#include <vector>

#include <lodis/base/options.hpp>
#include <lodis/certificate/verify.hpp>

namespace lodis {

struct goal;
struct goal_result;

namespace detail {

/// False, but only once a template is instantiated.
template <class>
inline constexpr bool is_right = false;

template <class G, class S>
concept graph_and_rules = hypergraph<G> && local_system<S>;

template <class O>
concept options_like = std::convertible_to<const O&, solve_options>;

template <class W>
concept goal_like = real_range<W> || std::same_as<W, goal>;

template <class R>
concept result_like = std::convertible_to<const R&, result>;

template <class W, class R>
concept weights_and_result = (weight_range<W> && result_like<R>) ||
                             (goal_like<W> && std::convertible_to<const R*, const goal_result*>);

template <class G, class S>
constexpr void explain_graph_and_rules() {
  if constexpr (!hypergraph<G> && hypergraph<S>) {
    static_assert(is_right<G>, "lodis: the graph comes first, and then the rules");
  } else if constexpr (!hypergraph<G> && std::ranges::range<G>) {
    static_assert(is_right<G>,
                  "lodis: make a graph of the list first, with from_edges(n, pairs) or "
                  "from_hyperedges(n, lists)");
  } else if constexpr (!hypergraph<G>) {
    static_assert(is_right<G>,
                  "lodis: a graph needs the const members vertex_count(), edge_count(), "
                  "vertices(e) and edges(v); for another library's, see adapters/");
  } else if constexpr (std::integral<S> || std::ranges::range<S>) {
    static_assert(is_right<S>,
                  "lodis: the rules come second, such as capacity(2) or capacities(list); weights "
                  "follow them");
  } else if constexpr (std::predicate<S&, vertex_id, edge_span>) {
    static_assert(is_right<S>,
                  "lodis: a rule must be const; remove `mutable`, or mark operator() const");
  } else if constexpr (std::invocable<S&, vertex_id, edge_span>) {
    static_assert(is_right<S>,
                  "lodis: a rule must return bool: whether the vertex accepts the set");
  } else if constexpr (std::invocable<S&, vertex_id, std::vector<edge_id>&>) {
    static_assert(is_right<S>, "lodis: a rule takes its set as lodis::edge_span, not as a vector");
  } else {
    static_assert(
        is_right<S>,
        "lodis: write a rule as [&](lodis::vertex_id v, lodis::edge_span set) { return ...; }");
  }
}

}  // namespace detail

template <class G, class S>
  requires(!detail::graph_and_rules<G, S>)
result solve(const G& /*g*/, const S& /*systems*/, const solve_options& /*options*/ = {}) {
  detail::explain_graph_and_rules<G, S>();
  return {};
}

/// For floating-point weights, the overload in goal/solve.hpp is more constrained, and wins.
template <class G, class S, real_range W>
result solve(const G& /*g*/, const S& /*systems*/, const W& /*weights*/,
             const solve_options& /*options*/ = {}) {
  if constexpr (detail::graph_and_rules<G, S>) {
    static_assert(detail::is_right<W>,
                  "lodis: for floating-point weights, include <lodis/lodis.hpp>");
  } else {
    detail::explain_graph_and_rules<G, S>();
  }
  return {};
}

template <class G, class S, class W>
  requires(!detail::options_like<W> && !real_range<W> &&
           !(detail::graph_and_rules<G, S> && (weight_range<W> || detail::goal_like<W>)))
result solve(const G& /*g*/, const S& /*systems*/, const W& /*weights*/,
             const solve_options& /*options*/ = {}) {
  if constexpr (detail::graph_and_rules<G, S>) {
    static_assert(detail::is_right<W>,
                  "lodis: after the rules comes a range with a number for each edge, a goal, or "
                  "options such as {.time_limit = 1s}");
  } else {
    detail::explain_graph_and_rules<G, S>();
  }
  return {};
}

template <class G, class S, class W>
  requires(weight_range<W> || detail::goal_like<W>)
result solve(const G& /*g*/, const S& /*systems*/, const solve_options& /*options*/,
             const W& /*weights*/) {
  static_assert(detail::is_right<W>,
                "lodis: the options come last: solve(g, rules, weights, options)");
  return {};
}

template <class G, class S, class R>
  requires(!(detail::graph_and_rules<G, S> && detail::result_like<R>) &&
           !std::same_as<R, verify_options>)
report verify(const G& /*g*/, const S& /*systems*/, const R& /*claimed*/,
              const verify_options& /*options*/ = {}) {
  if constexpr (detail::graph_and_rules<G, S>) {
    static_assert(
        detail::is_right<R>,
        "lodis: verify takes the whole result, after the weights or the goal that solve was given");
  } else {
    detail::explain_graph_and_rules<G, S>();
  }
  return {};
}

template <class G, class S, class W, class R>
  requires(!(detail::graph_and_rules<G, S> && detail::weights_and_result<W, R>) &&
           !std::same_as<R, verify_options>)
report verify(const G& /*g*/, const S& /*systems*/, const W& /*weights*/, const R& /*claimed*/,
              const verify_options& /*options*/ = {}) {
  if constexpr (detail::graph_and_rules<G, S>) {
    static_assert(detail::is_right<R>,
                  "lodis: the result comes last: verify(g, rules, weights or goal, result)");
  } else {
    detail::explain_graph_and_rules<G, S>();
  }
  return {};
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
