// A bound for MAX-SAT from unsatisfiable cores, found by unit propagation and by failed clauses,
// all of whose literals propagate to a conflict (Li, Manyà and Planes).
//
// Each core takes its lightest clause's weight off the bound and off each of its clauses. So the
// cores are disjoint in weight, and a hard clause may serve in many.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/maxsat/clauses.hpp>

namespace lodis::detail {

struct weighted_core {
  std::vector<std::uint32_t> clauses;  ///< in the order in which the checker is to visit them
  weight price;
};

class core_finder {
 public:
  explicit core_finder(const clause_set& clauses)
      : clauses_(clauses),
        left_(clauses.gain),
        reason_(clauses.clauses_with.size(), none),
        position_(reason_.size()),
        is_traced_(reason_.size()) {}

  /// For about `budget` looks at a literal, or until the cores weigh `enough`.
  std::vector<weighted_core> run(std::uint64_t budget, weight enough) && {
    for (std::uint32_t c = 0; c < left_.size(); ++c) {
      if (clauses_.literals[c].size() == 1) units_.push_back(c);
    }
    const auto goes_on = [&] { return work_ < budget && total_ < enough; };
    while (goes_on() && !propagate_units()) {
    }
    for (std::size_t size = 2; size <= longest_failed_clause; ++size) {
      for (std::uint32_t c = 0; c < left_.size(); ++c) {
        while (clauses_.literals[c].size() == size && left_[c] > 0 && goes_on() && fails(c)) {
          while (goes_on() && !propagate_units()) {
          }
        }
      }
    }
    return std::move(cores_);
  }

 private:
  static constexpr std::size_t longest_failed_clause = 3;

  [[nodiscard]] bool is_true(std::uint32_t literal) const { return reason_[literal] != none; }

  void assign(std::uint32_t literal, std::uint32_t reason) {
    reason_[literal] = reason;
    position_[literal] = trail_.size();
    trail_.push_back(literal);
  }

  void undo_to(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) reason_[trail_.back()] = none;
  }

  /// Assigns the clause's last literal, if it has but one left. False if it has none.
  bool visit(std::uint32_t c) {
    std::uint32_t open = none;
    for (const std::uint32_t literal : clauses_.literals[c]) {
      ++work_;
      if (is_true(literal ^ 1U)) continue;
      if (is_true(literal) || open != none) return true;
      open = literal;
    }
    if (open != none) assign(open, c);
    return open != none;
  }

  /// Returns a falsified clause, or `none`.
  std::uint32_t propagate(std::size_t next) {
    for (; next < trail_.size(); ++next) {
      check_deadline();
      for (const std::uint32_t c : clauses_.clauses_with[trail_[next] ^ 1U]) {
        if (left_[c] > 0 && !visit(c)) return c;
      }
    }
    return none;
  }

  /// From nothing. False if that has found a core.
  bool propagate_units() {
    undo_to(0);
    std::erase_if(units_, [&](std::uint32_t c) { return left_[c] == 0; });
    work_ += units_.size() / 4;
    std::uint32_t conflict = none;
    for (std::size_t i = 0; i < units_.size() && conflict == none; ++i)
      conflict = visit(units_[i]) ? none : units_[i];
    if (conflict == none) conflict = propagate(0);
    if (conflict == none) return true;
    std::vector<std::uint32_t> core = reasons_from(trace({&conflict, 1}), 0);
    core.push_back(conflict);
    keep(std::move(core));
    return false;
  }

  /// The true literals that falsify literals of these clauses, and those that they follow from, in
  /// the order of the trail.
  std::vector<std::uint32_t> trace(std::span<const std::uint32_t> clauses) {
    std::vector<std::uint32_t> literals;
    const auto follow = [&](std::uint32_t c) {
      for (const std::uint32_t literal : clauses_.literals[c]) {
        ++work_;
        if (is_true(literal ^ 1U) && std::exchange(is_traced_[literal ^ 1U], 1) == 0)
          literals.push_back(literal ^ 1U);
      }
    };
    std::ranges::for_each(clauses, follow);
    for (std::size_t next = 0; next < literals.size();) follow(reason_[literals[next++]]);
    for (const std::uint32_t literal : literals) is_traced_[literal] = 0;
    std::ranges::sort(literals, {}, [&](std::uint32_t literal) { return position_[literal]; });
    return literals;
  }

  [[nodiscard]] std::vector<std::uint32_t> reasons_from(std::span<const std::uint32_t> literals,
                                                        std::size_t first_position) const {
    std::vector<std::uint32_t> reasons;
    for (const std::uint32_t literal : literals) {
      if (position_[literal] >= first_position) reasons.push_back(reason_[literal]);
    }
    return reasons;
  }

  /// True if each of the clause's literals propagates to a conflict, which gives a core.
  bool fails(std::uint32_t c) {
    const std::size_t base = trail_.size();
    std::vector<std::uint32_t> attempts;
    for (const std::uint32_t literal : clauses_.literals[c]) {
      if (is_true(literal)) return false;
      if (is_true(literal ^ 1U)) continue;
      assign(literal, c);
      const std::uint32_t conflict = propagate(base);
      if (conflict != none) {
        attempts.push_back(c);
        for (const std::uint32_t reason : reasons_from(trace({&conflict, 1}), base + 1))
          attempts.push_back(reason);
        attempts.push_back(conflict);
      }
      undo_to(base);
      if (conflict == none) return false;
    }
    std::vector<std::uint32_t> core = reasons_from(trace(attempts), 0);
    core.insert(core.end(), attempts.begin(), attempts.end());
    keep(std::move(core));
    return true;
  }

  void keep(std::vector<std::uint32_t> core) {
    std::vector<std::uint32_t> distinct = core;
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    const weight price =
        left_[std::ranges::min(distinct, {}, [&](std::uint32_t c) { return left_[c]; })];
    for (const std::uint32_t c : distinct) left_[c] -= price;
    total_ += price;
    cores_.push_back({std::move(core), price});
  }

  const clause_set& clauses_;
  std::vector<weight> left_;           // of each clause's weight
  std::vector<std::uint32_t> reason_;  // of each true literal
  std::vector<std::size_t> position_;  // of each true literal, on the trail
  std::vector<std::uint8_t> is_traced_;
  std::vector<std::uint32_t> trail_;
  std::vector<std::uint32_t> units_;
  std::vector<weighted_core> cores_;
  weight total_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
