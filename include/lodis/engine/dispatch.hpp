// The table of methods: the exact ones where they apply, and then the search. See docs/solve.md.
#pragma once

#include <utility>

#include <lodis/approx/algorithm.hpp>
#include <lodis/engine/engine.hpp>
#include <lodis/exact/methods.hpp>
#include <lodis/search/priced_search.hpp>

namespace lodis::detail {

/// Runs the paper's algorithm with the best ratio, which then holds for any better answer too.
template <compact G>
void secure_best_ratio(const method_input<G>& input) {
  // With other oracles, an algorithm's bound may hold only beside its own edges.
  const bool is_exact = has_exact_oracles(input.g, input.rules);
  for_each_best_guaranteed(input.g, input.rules, input.clock.options().checked, [&](result found) {
    input.best.offer(std::move(found.edges));
    input.best.promise(found.ratio);
    if (is_exact) input.best.offer({found.upper_bound, std::move(found.certificate)});
  });
  input.best.promise(times(worst_k(input.g, input.rules), rank(input.g)));  // of the greedy pass
}

template <bool RulesSayMore, compact G>
void run_engine(const G& g, const engine_call& call) {
  model program = model_of(g, call.rules, call.weights);
  const method_input<G> input{g,         call.rules, call.weights,  program,
                              call.best, call.clock, call.originals};
  const auto ends_with = [&](bool (*method)(const method_input<G>&)) {
    return method(input) && (call.best.is_done() || call.clock.expired());
  };
  if constexpr (RulesSayMore) {
    if (ends_with(try_b_matching) || ends_with(try_width_one) || ends_with(try_flow)) return;
  }
  if (ends_with(try_weighted_forest)) return;
  if constexpr (RulesSayMore) {
    if (ends_with(try_matroid_intersection)) return;
  }
  call.before_search();
  search(std::move(program), call.best, call.clock, [&] {
    if constexpr (RulesSayMore) {
      if (call.weights.is_unit()) secure_best_ratio(input);
    }
  });
}

}  // namespace lodis::detail
