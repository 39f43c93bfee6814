// The search on a user's instance: it puts the vertices' rules behind `questions`, and brings in
// exchange chains and the paper's algorithms.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <lodis/approx/algorithm.hpp>
#include <lodis/exact/exchange_chains.hpp>
#include <lodis/search/priced_search.hpp>
#include <lodis/search/reduce.hpp>

namespace lodis::detail {

template <local_system S>
questions questions_for(const S& systems, local_bound<S>& bound, bool checked) {
  questions ask{.accepts = [&](vertex_id v, edge_span set) -> bool { return systems(v, set); },
                .bound = [&](vertex_id v, edge_span set) { return bound(v, set); },
                .thread_safe = thread_safe_system<S>};
  if constexpr (local_oracle<S> && !matroid<S>) {
    ask.choose = [&systems, checked](vertex_id v, edge_span offered, std::vector<edge_id>& answer) {
      oracle(systems, checked).ask(v, offered, answer);
    };
  }
  return ask;
}

template <graph G, local_system S>
std::vector<edge_id> lengthened(const G& g, const S& systems, edge_span start, const watch& clock) {
  constexpr int most_phases = 24;
  exchange_chains chains(g, systems, start, {}, clock, 2000 * std::uint64_t{edge_count(g)});
  for (int phase = 0; phase < most_phases && chains.phase() > 0; ++phase) {
  }
  return chains.edges();
}

/// Returns an appraised result.
template <hypergraph G, local_system S>
result search(const G& g, const S& systems, weighting weights, packing model, const watch& clock) {
  const bool checked = clock.options().checked;
  drop_implied_rows(model, clock);
  local_bound bound(systems, checked);
  const questions ask = questions_for(systems, bound, checked);
  priced_search engine(model, ask, clock);

  guarantee ratio;
  result strongest{.upper_bound = max_weight};
  engine.run([&] {
    findings found;
    if (!weights.is_unit()) return found;
    if constexpr (graph<G>) {
      if (model.has_opaque())
        found.solutions.push_back(lengthened(g, systems, engine.edges(), clock));
    }
    if (clock.expired()) return found;
    for_each_best_guaranteed(g, systems, checked, [&](result guaranteed) {
      found.solutions.push_back(guaranteed.edges);
      ratio = better(ratio, guaranteed.ratio);
      if (guaranteed.upper_bound < strongest.upper_bound) strongest = std::move(guaranteed);
    });
    ratio = better(ratio, times(worst_k(g, systems), rank(g)));  // of any maximal set
    found.bound = strongest.upper_bound;
    return found;
  });

  result answer = appraised(g, systems, weights, engine.finish());
  answer.ratio = ratio;
  if (strongest.upper_bound >= answer.upper_bound) return answer;
  result other = answer;
  other.certificate = std::move(strongest.certificate);
  other = appraised(g, systems, weights, std::move(other));
  return other.upper_bound < answer.upper_bound ? other : answer;
}

}  // namespace lodis::detail
