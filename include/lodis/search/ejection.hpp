// The moves of the local search. A *step* adds an edge and ejects those in its way. An *ejection
// chain* (Glover) goes on to fill a place that the step has freed, and so on; it covers shifts,
// swaps and short augmenting paths.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/search/solution.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class ejection_chains {
 public:
  /// Only the edges of `core` enter or leave. The others that are chosen must be frozen.
  ejection_chains(const column_index& columns, solution& state, weight_span score,
                  std::span<const float> reduced_cost, edge_span core, std::uint32_t most_steps,
                  random_bits& random)
      : columns_(columns),
        state_(state),
        score_(score),
        reduced_cost_(reduced_cost),
        most_steps_(most_steps),
        random_(random),
        locked_until_(score.size(), for_ever) {
    for (const edge_id e : core) locked_until_[e] = 0;
    if (most_steps == 1) return;
    core_of_ = bucketed(columns.row_count(), [&](auto sink) {
      for (const edge_id e : core) {
        check_deadline();
        for (const std::uint32_t r : columns.rows_of(e)) sink(r, e);
      }
    });
  }

  /// The edges that the last move added or removed.
  [[nodiscard]] edge_span changed() const { return changed_; }

  /// A quick test that spares most calls of `try_move` on dense conflicts.
  [[nodiscard]] bool may_move(edge_id e, weight tolerance) const {
    return outweighs_conflicts(e, tolerance, most_steps_ > 1);
  }

  /// Makes a move that starts with the unchosen edge e and loses no more score than `tolerance`,
  /// if it finds one. Returns the score gained.
  std::optional<weight> try_move(edge_id e, weight tolerance) {
    ++move_;
    changed_.clear();
    weight gained = 0;
    for (std::uint32_t steps_left = most_steps_ - 1;; --steps_left) {
      const bool planned = changed_.empty() ? plan(step_, e, gained + tolerance, steps_left > 0)
                                            : plan_refill(gained + tolerance, steps_left > 0);
      if (!planned) break;
      apply(step_);
      gained += step_.gain;
      if (gained >= -tolerance) return gained;
    }
    undo();
    return std::nullopt;
  }

  void undo() {
    for (; !changed_.empty(); changed_.pop_back())
      state_.is_chosen(changed_.back()) ? state_.remove(changed_.back())
                                        : state_.add(changed_.back());
  }

 private:
  static constexpr std::uint64_t for_ever = std::numeric_limits<std::uint64_t>::max();

  struct step {
    edge_id entering = none;
    std::vector<edge_id> leaving;
    weight gain = 0;
    weight credit = 0;  // the score of the best edge that leaves, which a next step may win back
  };

  /// A chain changes no edge twice.
  [[nodiscard]] bool is_locked(edge_id e) const { return locked_until_[e] >= move_; }

  /// The credit is not known yet, so it is taken to be at most twice e's score.
  [[nodiscard]] bool outweighs_conflicts(edge_id e, weight allowance, bool goes_on) const {
    return state_.conflict_score(e) <= allowance + score_[e] * (goes_on ? 3 : 1);
  }

  void apply(const step& planned) {
    for (const edge_id f : planned.leaving) state_.remove(changed_.emplace_back(f));
    state_.add(changed_.emplace_back(planned.entering));
    for (const edge_id f : planned.leaving) locked_until_[f] = move_;
    locked_until_[planned.entering] = move_;
  }

  /// Finds edges to eject for e. False if the step would lose more than `allowance`; where the
  /// chain `goes_on`, that is with the credit, as in Lin and Kernighan's gain criterion.
  [[gnu::flatten]] bool plan(step& planned, edge_id e, weight allowance, bool goes_on) {
    state_.count_work(1);
    if (!outweighs_conflicts(e, allowance, goes_on)) return false;
    planned.entering = e;
    planned.leaving.clear();
    planned.gain = score_[e];
    planned.credit = 0;
    const auto eject = [&](edge_id f) {
      if (f == none || is_locked(f)) return false;
      planned.leaving.push_back(f);
      planned.gain -= score_[f];
      if (goes_on) planned.credit = std::max(planned.credit, score_[f]);
      return planned.gain + planned.credit + allowance >= 0 &&
             planned.leaving.size() <= tuning::most_ejected;
    };
    if (!eject_conflicts(e, eject)) return false;
    std::uint32_t entry = columns_.first_entry(e);
    for (const std::uint32_t r : columns_.rows_of(e)) {
      state_.count_work(1);
      const weight excess = columns_.coefficient(entry++) - state_.room(r);
      if (excess > 0 && !make_room(r, excess, planned.leaving, eject)) return false;
      if (columns_.is_opaque(r) && !make_admissible(r, e, planned.leaving, eject)) return false;
    }
    return planned.gain + planned.credit + allowance >= 0;
  }

  template <std::predicate<edge_id> Eject>
  bool eject_conflicts(edge_id e, Eject& eject) {
    weight left = state_.conflict_score(e);
    if (left == 0) return true;
    state_.count_work(columns_.conflicts(e).size() / 8);
    for (const edge_id f : columns_.conflicts(e)) {
      if (!state_.is_chosen(f)) continue;
      if (!eject(f)) return false;
      left -= score_[f];
      if (left == 0) break;
    }
    return true;
  }

  template <std::predicate<edge_id> Eject>
  bool make_room(std::uint32_t r, weight excess, const std::vector<edge_id>& leaving,
                 Eject& eject) {
    const edge_span held = state_.movable(r);
    if (held.size() == 1) {
      return state_.movable_coefficient(r, 0) >= excess &&
             (is_among(held[0], leaving) || eject(held[0]));
    }
    for (const edge_id f : leaving) {
      if (const std::uint32_t entry = columns_.entry(f, r); entry != none)
        excess -= columns_.coefficient(entry);
    }
    while (excess > 0) {
      const std::uint32_t i = sample_leaving(r, excess, leaving);
      if (i == none || !eject(held[i])) return false;
      excess -= state_.movable_coefficient(r, i);
    }
    return true;
  }

  template <std::predicate<edge_id> Eject>
  bool make_admissible(std::uint32_t r, edge_id e, std::vector<edge_id>& leaving, Eject& eject) {
    for (circuit_.clear(); !state_.admits(r, e, leaving, &circuit_); circuit_.clear()) {
      if (circuit_.empty()) return eject_by_trial(r, e, leaving, eject);
      std::erase_if(circuit_, [&](edge_id f) { return is_locked(f); });
      if (circuit_.empty() || !eject(circuit_[random_.below(circuit_.size())])) return false;
    }
    return true;
  }

  /// Tries a few edges for one that is in e's way alone, and else ejects the last of them.
  template <std::predicate<edge_id> Eject>
  bool eject_by_trial(std::uint32_t r, edge_id e, std::vector<edge_id>& leaving, Eject& eject) {
    for (bool admitted = false; !admitted;) {
      edge_id tried = none;
      for (std::size_t tries = std::min(state_.movable(r).size(), tuning::ejection_questions);
           tries > 0 && !admitted; --tries) {
        const std::uint32_t i = sample_leaving(r, 1, leaving);
        if (i == none) continue;
        tried = leaving.emplace_back(state_.movable(r)[i]);
        admitted = state_.admits(r, e, leaving);
        leaving.pop_back();
      }
      if (!eject(tried)) return false;
    }
    return true;
  }

  static bool is_among(edge_id e, edge_span edges) {
    return std::ranges::find(edges, e) != edges.end();
  }

  /// The position of a random movable edge of the row, one that frees `excess` if a few tries find
  /// it, and else the tried one with the lowest reduced cost. May be `none`.
  std::uint32_t sample_leaving(std::uint32_t r, weight excess, edge_span leaving) {
    const edge_span held = state_.movable(r);
    std::uint32_t best = none;
    for (std::size_t tries = std::min(held.size(), tuning::ejection_samples); tries > 0; --tries) {
      state_.count_work(1);
      const std::uint32_t i = random_.below(held.size());
      if (is_locked(held[i]) || is_among(held[i], leaving)) continue;
      if (state_.movable_coefficient(r, i) >= excess) return i;
      if (best == none || reduced_cost_[held[i]] < reduced_cost_[held[best]]) best = i;
    }
    return best;
  }

  /// The edges that could use what the last step freed. Short lists are the likelier, since they
  /// are places that few edges can fill.
  edge_span freed_place() {
    edge_span place;
    double lowest = std::numeric_limits<double>::infinity();
    const auto consider = [&](edge_span edges, bool is_refilled) {
      const double key =
          static_cast<double>(edges.size()) * (random_.unit() + 0.01) * (is_refilled ? 1e3 : 1);
      if (edges.empty() || key >= lowest) return;
      lowest = key;
      place = edges;
    };
    for (const edge_id f : step_.leaving) {
      consider(columns_.conflicts(f), false);
      for (const std::uint32_t r : columns_.rows_of(f)) {
        state_.count_work(1);
        if (state_.room(r) > 0 && core_of_[r].size() > 1)
          consider(core_of_[r], columns_.entry(step_.entering, r) != none);
      }
    }
    return place;
  }

  /// Makes `step_` the best of a few steps into that place.
  bool plan_refill(weight allowance, bool goes_on) {
    const edge_span place = freed_place();
    if (place.empty()) return false;
    bool found = false;
    std::size_t at = random_.below(place.size());
    for (std::size_t tries = std::min(place.size(), tuning::refill_samples); tries > 0; --tries) {
      const edge_id e = place[at];
      at = at + 1 == place.size() ? 0 : at + 1;
      if (state_.is_chosen(e) || is_locked(e) || !plan(trial_, e, allowance, goes_on)) continue;
      if (!found || trial_.gain > step_.gain) std::swap(step_, trial_);
      found = true;
    }
    return found;
  }

  const column_index& columns_;
  solution& state_;
  weight_span score_;
  std::span<const float> reduced_cost_;
  std::uint32_t most_steps_;
  random_bits& random_;
  jagged core_of_;  // each row
  std::vector<std::uint64_t> locked_until_;
  std::uint64_t move_ = 0;
  step step_;
  step trial_;
  std::vector<edge_id> changed_;
  std::vector<edge_id> circuit_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
