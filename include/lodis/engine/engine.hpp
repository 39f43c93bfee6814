// The way in to the methods for any rule. They know rules only as `erased_rules`, and graphs only
// as the library's own two types, so a program compiles them once whatever its own types are.
//
// With LODIS_COMPILED, src/lodis.cpp has compiled them already, and their headers are not read.
#pragma once

#include <concepts>
#include <span>

#include <lodis/base/function_ref.hpp>
#include <lodis/engine/outcome.hpp>
#include <lodis/engine/standings.hpp>
#include <lodis/graph/compact_graph.hpp>
#include <lodis/graph/compact_hypergraph.hpp>
#include <lodis/systems/conjunction.hpp>

namespace lodis::detail {

template <class G>
concept compact = std::same_as<G, compact_graph> || std::same_as<G, compact_hypergraph>;

/// The graph itself, or a copy.
template <hypergraph G>
decltype(auto) as_compact(const G& g) {
  if constexpr (compact<G>) {
    return g;
  } else if constexpr (graph<G>) {
    return compact_graph(in_same_order{}, g);
  } else {
    return compact_hypergraph(in_same_order{}, g);
  }
}

/// Most exact methods and the paper's ratios need a promise or a constraint, so a program whose
/// rules have neither need not compile them.
template <class S>
concept says_more_than_yes_or_no =
    local_oracle<S> || k_system<S> || row_system<S> || constraint_system<S>;

struct engine_call {
  const erased_rules& rules;
  weighting weights;
  outcome& best;
  const run_clock& clock;

  function_ref<void()> before_search;
};

/// Tries the methods in turn, until one proves its answer or the run expires.
template <bool RulesSayMore, compact G>
void run_engine(const G& g, const engine_call& call);

/// The same for a goal, whose program is `stated`.
template <compact G>
void run_priorities(const G& g, const erased_rules& rules, const integer_program& stated,
                    standings& best, const run_clock& clock);

}  // namespace lodis::detail
