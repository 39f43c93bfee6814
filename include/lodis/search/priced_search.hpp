// The method for every case that has no exact one. It works in rounds of growing length. In each,
// one task lowers the bound and dives, while the others anneal under the last round's prices.
//
// What a round does depends on the seed alone, not on the time limit or the threads. So a longer
// run repeats a shorter one and then goes on, and more time never gives less.
// docs/solve.md describes the steps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/function_ref.hpp>
#include <lodis/base/rounds.hpp>
#include <lodis/bound/bounder.hpp>
#include <lodis/branch/branch_and_cut.hpp>
#include <lodis/model/implied.hpp>
#include <lodis/model/probing.hpp>
#include <lodis/search/annealing.hpp>
#include <lodis/search/dive.hpp>
#include <lodis/search/portfolio.hpp>

namespace lodis::detail {

class priced_search {
 public:
  /// The model must be probed already; `guesses` is what that returned.
  priced_search(const model& problem, const constraint_list& guesses, outcome& best,
                const run_clock& clock)
      : problem_(problem),
        best_(best),
        clock_(clock),
        columns_(problem),
        bounds_(columns_, guesses, best, clock),
        incumbent_(columns_) {}

  /// `other_methods` runs once, on the caller's thread beside the second round, unless the search
  /// is done by then. It may offer to the outcome.
  void run(function_ref<void()> other_methods) {
    for (int i = 0; i < 2 && !best_.is_done(); ++i) {
      bounds_.open(4);
      merge(filled({}, current_snapshot().likeliest_first));
    }
    rounds plan(clock_, problem_.size(),
                {.first = 4, .last = default_passes, .longest = 128, .later_growth = 0.125});
    branch_and_cut proofs(problem_, bounds_, best_, clock_,
                          is_thread_safe() ? thread_count(clock_.options()) : 1);

    for (int round = 1; !best_.is_done() && !plan.over(); ++round, plan.advance()) {
      const weight gap_before = best_.bound() - best_.value();
      run_round(plan, [&] {
        if (round == 2) other_methods();
      });
      // Without a limit, a gap that is wide and still closing earns another round.
      const weight gap = best_.bound() - best_.value();
      if (gap > best_.bound() / 200 && gap < gap_before - gap_before / 16)
        plan.extend(tuning::longest_default_work);
      proofs.follow_search(plan.work());
    }
    if (!clock_.has_limit()) proofs.finish();
  }

 private:
  static constexpr std::uint64_t default_passes = 32;
  using start = tuning::search_start;

  struct searcher {
    tuning::search_style style;
    incumbent merged;
    record best{};
  };

  [[nodiscard]] lp_snapshot current_snapshot() const {
    return {problem_, bounds_.guiding_lp(), bounds_.strongest().fractions()};
  }

  /// The solution `first`, and then those of `more` that fit.
  [[nodiscard]] std::vector<std::uint8_t> filled(edge_span first, edge_span more) const {
    solution state(columns_, problem_.gain);
    for (const edge_id e : first) {
      check_deadline();
      state.add(e);
    }
    state.fill(more);
    return state.chosen();
  }

  /// Brings the outcome's answer and this one into the incumbent, and offers that.
  void merge(std::span<const std::uint8_t> chosen) {
    if (best_.value() > incumbent_.value()) {
      std::vector<std::uint8_t> known(chosen.size());
      for (const edge_id e : best_.edges()) known[e] = 1;
      incumbent_.merge(known);
    }
    incumbent_.merge(chosen);
    best_.offer(incumbent_.edges());
  }

  [[nodiscard]] bool is_thread_safe() const {
    return std::ranges::all_of(problem_.subproblems, [](const subproblem& asked) {
      return !asked.is_opaque || asked.rule.members().is_thread_safe;
    });
  }

  void run_round(rounds& plan, function_ref<void()> other_methods) {
    const lp_snapshot prices = current_snapshot();
    const std::uint64_t seed = plan.next_seed();
    const weight bound = best_.bound();
    random_bits choices(seed);
    std::vector<searcher> searchers;
    for (const tuning::search_style& style : styles_.next_round(plan.tasks() - 1, choices))
      searchers.push_back({style, incumbent_});
    const auto starts_from = [&](start from) {
      return std::ranges::count(searchers, from,
                                [](const searcher& own) { return own.style.start; }) > 0;
    };
    std::array<std::vector<edge_id>, 3> starts{std::vector<edge_id>(), dived_, incumbent_.edges()};
    if (starts_from(start::rounding) || dived_.empty())
      starts[0] = flagged(filled({}, prices.likeliest_first));
    if (dived_.empty()) starts[1] = starts[0];

    run_tasks(plan.tasks(), is_thread_safe() ? plan.threads() : 1, clock_, [&](std::size_t task) {
      random_bits random(random_bits(seed + task + 1)());
      if (task == 0) {
        other_methods();
        bounds_.advance(plan.passes());
        if (starts_from(start::dive) && !best_.is_done()) dive(plan.passes(), prices, random);
        return;
      }
      searcher& own = searchers[task - 1];
      annealing(columns_, prices, own.style, starts.at(static_cast<std::size_t>(own.style.start)),
                random, own.best)
          .run(plan.work(), bound, own.merged, clock_);
    });
    for (const searcher& own : searchers) {
      if (own.best.value > best_.value()) best_.offer(flagged(own.best.chosen));
      if (own.merged.value() > best_.value()) best_.offer(own.merged.edges());
    }
    if (clock_.expired()) return;
    styles_.record_winner(std::ranges::max_element(searchers, {}, [](const searcher& own) {
                            return std::pair(own.merged.value(), own.style.start == start::incumbent
                                                                     ? 0
                                                                     : own.best.value);
                          })->style);
    for (const searcher& own : searchers) merge(own.merged.chosen());
    if (plan.passes() >= default_passes || best_.is_done())
      merge(filled(incumbent_.edges(), prices.likeliest_first));
  }

  void dive(std::uint64_t passes, const lp_snapshot& prices, random_bits& random) {
    const auto levels = static_cast<std::uint64_t>(
        std::sqrt(tuning::dive_effort * static_cast<double>(bounds_.affordable_passes(passes))));
    const std::vector<edge_id> taken =
        diver(columns_, bounds_.strongest(), random).run(levels + 1, levels);
    dived_ = flagged(filled(taken, prices.likeliest_first));
    best_.offer(dived_);
  }

  const model& problem_;
  outcome& best_;
  const run_clock& clock_;
  column_index columns_;
  bounder bounds_;
  incumbent incumbent_;
  std::vector<edge_id> dived_;
  portfolio styles_;
};

/// The bound and the proof alone, for an answer that was found otherwise. It gives up after about a
/// second.
inline void prove(const model& problem, outcome& best, const run_clock& clock) {
  const column_index columns(problem);
  bounder bounds(columns, {}, best, clock);
  bounds.open(8);
  bounds.advance(64);
  branch_and_cut(problem, bounds, best, clock, thread_count(clock.options())).finish();
}

inline void search(model problem, outcome& best, const run_clock& clock,
                   function_ref<void()> other_methods) {
  best.name_method("priced search");
  const constraint_list guesses = prober(problem, clock.options().seed).run();
  drop_implied_constraints(problem);
  priced_search(problem, guesses, best, clock).run(other_methods);
}

}  // namespace lodis::detail
