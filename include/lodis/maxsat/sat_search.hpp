// The search for MAX-SAT: runs of unit propagation and clause weighting in several styles, whose
// results are merged region by region.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/base/rounds.hpp>
#include <lodis/maxsat/clause_weighting.hpp>
#include <lodis/maxsat/decimation.hpp>

namespace lodis::detail {

/// The variables on which two assignments differ fall into regions that no undecided clause
/// joins. `best` takes `other`'s values in each region where those are no worse.
inline void crossover(const clause_set& clauses, valuation& best, const valuation& other) {
  disjoint_sets regions(best.size());
  std::vector<weight> gain(best.size());
  const auto differs = [&](std::uint32_t l) { return best[l / 2] != other[l / 2]; };
  const auto true_in_both = [&](std::uint32_t l) { return !differs(l) && best[l / 2] == l % 2; };
  for (std::uint32_t c = 0; c < clauses.literals.size(); ++c) {
    check_deadline();
    const auto literals = clauses.literals[c];
    const auto first = std::ranges::find_if(literals, differs);
    if (first == literals.end() || std::ranges::any_of(literals, true_in_both)) continue;
    for (const std::uint32_t l : literals) {
      if (differs(l)) regions.merge(l / 2, *first / 2);
    }
    if (!clauses.is_satisfied(c, best)) gain[*first / 2] += clauses.gain[c];
    if (!clauses.is_satisfied(c, other)) gain[*first / 2] -= clauses.gain[c];
  }
  for (std::uint32_t x = 0; x < best.size(); ++x)
    gain[regions.find(x)] += std::exchange(gain[x], 0);
  for (std::uint32_t x = 0; x < best.size(); ++x) {
    if (gain[regions.find(x)] >= 0) best[x] = other[x];
  }
}

enum class sat_start : std::uint8_t {
  in_order,  ///< Circuits are numbered from their inputs, which then decide the rest.
  shuffled,
  repaired,  ///< propagation from the best assignment
  best,
};

struct sat_style {
  sat_start start;
  /// Penalties may climb until late in the run, which suits a formula that is nearly satisfiable.
  bool climbs;
};

inline constexpr std::array<sat_style, 6> sat_styles{{
    {sat_start::in_order, true},
    {sat_start::repaired, false},
    {sat_start::best, true},
    {sat_start::shuffled, false},
    {sat_start::in_order, true},
    {sat_start::best, false},
}};

inline valuation starting_point(const clause_set& clauses, valuation best, sat_start start,
                                random_bits& random) {
  if (start == sat_start::best) return best;
  std::vector<std::uint32_t> order = identity(best.size());
  if (start != sat_start::in_order) random.shuffle(order);
  if (start != sat_start::repaired)
    std::ranges::generate(best, [&] { return static_cast<std::uint8_t>(random.below(2)); });
  return decimated(clauses, order, best, random);
}

class sat_search {
 public:
  /// Improves `best`, which is whole at any moment.
  sat_search(const clause_set& clauses, valuation& best, const run_clock& clock)
      : clauses_(clauses),
        best_(best),
        clock_(clock),
        plan_(clock, clauses.literals.items.size(), lengths_for(clauses.literals.items.size())) {}

  /// Goes on from where it last ended.
  void run(weight bound, std::size_t most_rounds = std::numeric_limits<std::size_t>::max()) {
    for (;; plan_.advance()) {
      const weight value = clauses_.satisfied_by(best_);
      clock_.report(value, bound);
      if (clock_.is_close_enough(value, bound) || plan_.over() || most_rounds-- == 0) return;
      run_round(bound);
    }
  }

 private:
  /// A flip costs more once the formula has left the cache. Fewer passes keep the time about
  /// linear.
  static rounds::lengths lengths_for(std::size_t literals) {
    const std::uint64_t halvings =
        (literals > 100'000 ? 1U : 0U) + (literals > 1'000'000 ? 1U : 0U);
    return {.first = 8, .last = std::uint64_t{64} >> halvings, .longest = 128};
  }

  void run_round(weight bound) {
    std::vector<valuation> found(plan_.tasks(), best_);
    const std::uint64_t seed = plan_.next_seed();
    run_tasks(found.size(), plan_.threads(), clock_, [&](std::size_t task) {
      const sat_style how = sat_styles.at((runs_ + task) % sat_styles.size());
      random_bits random(random_bits(seed + task)());
      valuation start = starting_point(clauses_, best_, how.start, random);
      const auto ceiling = static_cast<std::int32_t>(how.climbs ? 8 * plan_.passes() : 3);
      found[task] = clause_weighting(clauses_, std::move(start), random, ceiling)
                        .run(plan_.work(), bound, clock_);
    });
    runs_ += found.size();
    for (const valuation& other : found) {
      if (!clock_.expired()) {
        crossover(clauses_, best_, other);
      } else if (clauses_.satisfied_by(other) > clauses_.satisfied_by(best_)) {
        best_ = other;  // a merge of runs that were cut short might beat what more time gives
      }
    }
  }

  const clause_set& clauses_;
  valuation& best_;
  const run_clock& clock_;
  rounds plan_;
  std::size_t runs_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
