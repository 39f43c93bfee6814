// Lowers the dual bound step by step: the LP relaxation, clique cuts, and then Lagrangian
// decomposition. See Wolsey, "Integer Programming", on relaxations and cutting planes.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <lodis/bound/cliques.hpp>
#include <lodis/bound/decomposition.hpp>
#include <lodis/bound/linear_relaxation.hpp>
#include <lodis/certificate/outcome.hpp>

namespace lodis::detail {

class bounder {
 public:
  /// `guesses` are constraints that may be false. They get an LP of their own, which only guides.
  bounder(const column_index& columns, const constraint_list& guesses, outcome& best,
          const run_clock& clock)
      : problem_(columns.problem()),
        best_(best),
        clock_(clock),
        lp_(problem_),
        cliques_(columns, clock.options().seed) {
    if (guesses.size() == 0) return;
    guessed_lp_.emplace(problem_);
    for (std::uint32_t r = 0; r < guesses.size(); ++r) guessed_lp_->add_cut(guesses[r]);
  }

  [[nodiscard]] const linear_relaxation& lp() const { return lp_; }
  /// Nothing unless it is below the LP's.
  std::optional<proved_bound> proof_by_shares() {
    if (!shares_ || shares_->estimate() >= lp_.estimate()) return std::nullopt;
    return shares_->prove();
  }
  [[nodiscard]] clique_separator& cliques() { return cliques_; }
  /// The LP whose reduced costs say the most.
  [[nodiscard]] const linear_relaxation& guiding_lp() const {
    return guessed_lp_ ? *guessed_lp_ : lp_;
  }
  /// The relaxation whose fractions say the most.
  [[nodiscard]] const relaxation& strongest() const {
    return shares_ && shares_guide_ ? static_cast<const relaxation&>(*shares_) : guiding_lp();
  }

  /// How many passes over the strongest relaxation cost as much as a round of this length has for
  /// it.
  [[nodiscard]] std::uint64_t affordable_passes(std::uint64_t passes) const {
    return shares_guide_ ? tuning::volume_passes * passes : scaled(passes, guiding_lp());
  }

  /// The LP alone, for a first bound.
  void open(std::uint64_t passes) {
    if (guessed_lp_) guessed_lp_->improve(passes);
    lp_.improve(passes);
    offer_bound(lp_);
  }

  /// A bound that has all but stalled gets less of the time.
  void advance(std::uint64_t passes) {
    const double before = estimate();
    improve_all(has_stalled_ ? passes / 8 : passes);
    const double after = estimate();
    has_stalled_ = passes >= 32 &&
                   before - after <
                       tuning::least_bound_progress * (before - static_cast<double>(best_.value()));
  }

 private:
  [[nodiscard]] double estimate() const {
    return shares_ ? std::min(lp_.estimate(), shares_->estimate()) : lp_.estimate();
  }

  void improve_all(std::uint64_t passes) {
    if (guessed_lp_ && !guessed_lp_->has_converged()) guessed_lp_->improve(passes);
    tighten(lp_, lp_cuts_, scaled(passes, lp_));
    if (std::exchange(may_decompose_, false)) decompose();
    if (!shares_) return;
    shares_->aim_at(best_.value());
    tighten(*shares_, share_cuts_, tuning::volume_passes * passes);
  }

  /// Separation that finds little waits twice as long before it is tried again.
  struct cut_schedule {
    std::uint64_t pause = 1;
    std::uint64_t waited = 0;
  };

  /// Cuts make a pass longer than one over the model.
  [[nodiscard]] std::uint64_t scaled(std::uint64_t passes, const relaxation& relaxed) const {
    const std::size_t size = problem_.size() + tuning::least_size;
    return std::max<std::uint64_t>(passes * size / std::max(size, relaxed.rows().nonzeros()), 2);
  }

  void offer_bound(relaxation& relaxed) {
    if (relaxed.estimate() < static_cast<double>(best_.bound())) best_.offer(relaxed.prove());
  }

  void tighten(relaxation& relaxed, cut_schedule& cuts, std::uint64_t passes) {
    const std::uint64_t stride = std::min(passes, tuning::passes_between_cuts);
    bool converged = false;
    for (std::uint64_t done = 0; done < passes && !best_.is_done(); done += stride) {
      clock_.poll();
      if (done % (4 * stride) == 0) converged = relaxed.has_converged();
      if (!converged) relaxed.improve(stride);
      if (!converged && (done + stride >= passes || done % (4 * stride) == 3 * stride))
        offer_bound(relaxed);
      if (++cuts.waited < cuts.pause ||
          relaxed.rows().nonzeros() >
              tuning::cuts_per_nonzero * problem_.size() + tuning::least_cut_nonzeros)
        continue;
      const double violation =
          cliques_.separate(relaxed, 2 * stride * (problem_.size() + tuning::least_size));
      const bool worthwhile = violation > 1e-3 * static_cast<double>(best_.edges().size());
      cuts = {.pause = worthwhile ? 1 : 2 * cuts.pause};
      if (violation == 0) continue;
      converged = false;
      relaxed.drop_idle_cuts();
    }
  }

  /// Is the rule's heaviest set close to its bound, on the edges that the LP uses?
  bool answers_closely(std::uint32_t s) {
    const subproblem& asked = problem_.subproblems[s];
    if (asked.rule.members().heaviest != nullptr) return true;
    std::vector<edge_id> edges;
    filter(problem_.subproblem_edges[s], edges,
           [&](edge_id e) { return guiding_lp().fractions()[e] > 0; });
    const std::vector<weight> gains = mapped(edges, [&](edge_id e) { return problem_.gain[e]; });
    std::vector<edge_id> answer;
    const weight bound = heaviest_in(asked.rule, asked.vertex, edges, gains, answer);
    return bound - bound / 50 <= weight_of_answer(asked.vertex, edges, gains, answer);
  }

  /// Shares are of little use for budgets where an edge lies in many; the LP then does better.
  void decompose() {
    const bool budgets_overlap =
        problem_.subproblem_edges.items.size() > 3 * std::size_t{problem_.edge_count()};
    std::vector<std::uint32_t> used;
    std::size_t left_out = 0;
    for (std::uint32_t s = 0; s < problem_.subproblems.size(); ++s) {
      const subproblem& asked = problem_.subproblems[s];
      if (asked.seems_to_count || (!asked.is_opaque && budgets_overlap)) continue;
      if (answers_closely(s)) {
        used.push_back(s);
      } else {
        ++left_out;
      }
    }
    if (used.empty()) return;
    const std::uint32_t true_rows = guessed_lp_ ? problem_.constraints.size() : lp_.rows().size();
    shares_.emplace(problem_, std::move(used), guiding_lp(), true_rows, clock_.options().checked);
    shares_guide_ = left_out == 0 && !budgets_overlap;
  }

  const model& problem_;
  outcome& best_;
  const run_clock& clock_;
  linear_relaxation lp_;
  std::optional<linear_relaxation> guessed_lp_;
  std::optional<decomposition> shares_;
  bool may_decompose_ = true;
  bool has_stalled_ = false;
  bool shares_guide_ = false;
  clique_separator cliques_;
  cut_schedule lp_cuts_;
  cut_schedule share_cuts_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
