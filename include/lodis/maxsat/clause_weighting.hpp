// Local search for MAX-SAT. It flips a variable that lowers the penalty of the falsified clauses.
// Where none does, those clauses' penalties rise, and one of them is satisfied regardless.
// Hard clauses come first: their penalties have no ceiling, and the soft ones' rise only while all
// hard ones hold.
// This is dynamic local search, as in Lei and Cai's SATLike.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/base/run_clock.hpp>
#include <lodis/maxsat/clauses.hpp>

namespace lodis::detail {

/// A set of small integers with constant-time changes, for sampling.
class sample_set {
 public:
  explicit sample_set(std::size_t count) : position_(count, none) {}

  [[nodiscard]] const std::vector<std::uint32_t>& items() const { return items_; }
  std::uint32_t sample(random_bits& random) const { return items_[random.below(items_.size())]; }

  void insert(std::uint32_t item) {
    if (position_[item] != none) return;
    position_[item] = static_cast<std::uint32_t>(items_.size());
    items_.push_back(item);
  }
  void erase(std::uint32_t item) {
    if (position_[item] == none) return;
    position_[items_.back()] = position_[item];
    items_[std::exchange(position_[item], none)] = items_.back();
    items_.pop_back();
  }

 private:
  std::vector<std::uint32_t> items_;
  std::vector<std::uint32_t> position_;
};

class clause_weighting {
 public:
  /// A penalty rises to at most `ceiling` <= 2000 times its first value.
  clause_weighting(const clause_set& clauses, valuation start, random_bits random,
                   std::int32_t ceiling)
      : clauses_(clauses),
        random_(random),
        ceiling_(ceiling),
        values_(std::move(start)),
        best_(values_),
        state_(clauses.literals.size()),
        variables_(values_.size()),
        falsified_{sample_set(state_.size()), sample_set(state_.size())},
        improving_(values_.size()),
        changed_(values_.size()) {
    const double mean_gain = mean_soft_gain();
    for (std::uint32_t c = 0; c < state_.size(); ++c) {
      check_deadline();
      clause& at = state_[c];
      const double share = static_cast<double>(clauses.gain[c]) / mean_gain;
      at.step = clauses.is_hard[c] != 0
                    ? mean_step
                    : static_cast<std::int32_t>(std::clamp(mean_step * share, 1.0, 1e6));
      at.penalty = at.step;
      for (const std::uint32_t literal : clauses.literals[c]) {
        if (values_[literal / 2] != literal % 2) continue;
        ++at.true_count;
        at.true_xor ^= literal / 2;
      }
      if (at.true_count == 0) falsify(c);
      if (at.true_count == 1) add_score(at.true_xor, -at.penalty);
    }
    best_value_ = value_ = clauses.satisfied_by(values_);
  }

  /// The best assignment met in about `work`, or until the value reaches `bound`.
  valuation run(std::uint64_t work, weight bound, const run_clock& clock) && {
    work_ = 0;
    while (work_ < work && best_value_ < bound && !most_urgent().items().empty() &&
           !clock.expired()) {
      flip(pick());
      keep_if_best();
    }
    return std::move(best_);
  }

 private:
  static constexpr std::int32_t mean_step = 64;
  static constexpr std::int32_t highest_penalty = 1 << 30;
  static constexpr std::size_t most_samples = 15;
  static constexpr std::uint32_t random_walk_percent = 1;

  struct clause {
    std::uint32_t true_count = 0;
    std::uint32_t true_xor = 0;  // of the variables that satisfy it, so it names the last
    std::int32_t penalty = 0;
    std::int32_t step = 0;
  };
  struct variable {
    std::int64_t score = 0;  // by how much a flip would lower the penalty
    std::uint64_t flipped_at = 0;
  };

  [[nodiscard]] double mean_soft_gain() const {
    double total = 0;
    for (std::uint32_t c = 0; c < state_.size(); ++c)
      total += clauses_.is_hard[c] != 0 ? 0 : static_cast<double>(clauses_.gain[c]);
    return std::max(total, 1.0) / static_cast<double>(std::max<std::ptrdiff_t>(
                                      std::ranges::count(clauses_.is_hard, 0), 1));
  }

  [[nodiscard]] const sample_set& most_urgent() const {
    return falsified_[falsified_[1].items().empty() ? 0 : 1];
  }

  [[nodiscard]] std::uint32_t better_of(std::uint32_t x, std::uint32_t y) const {
    const variable& a = variables_[x];
    const variable& b = variables_[y];
    return a.score > b.score || (a.score == b.score && a.flipped_at < b.flipped_at) ? x : y;
  }

  void keep_if_best() {
    if (value_ <= best_value_) return;
    best_value_ = value_;
    while (!changed_.items().empty()) {
      const std::uint32_t x = changed_.items().back();
      best_[x] = values_[x];
      changed_.erase(x);
    }
  }

  std::uint32_t pick() {
    if (!improving_.items().empty()) {
      std::uint32_t best = improving_.sample(random_);
      const std::size_t samples =
          std::min<std::size_t>(improving_.items().size() - 1, most_samples);
      for (std::size_t i = 0; i < samples; ++i) best = better_of(best, improving_.sample(random_));
      work_ += samples;
      return best;
    }
    raise_penalties();
    const auto literals = clauses_.literals[most_urgent().sample(random_)];
    std::uint32_t best = literals[random_.below(literals.size())] / 2;
    if (random_.below(100) < random_walk_percent) return best;
    for (const std::uint32_t literal : literals) best = better_of(best, literal / 2);
    return best;
  }

  void raise_penalties() {
    for (const std::uint32_t c : most_urgent().items()) {
      clause& at = state_[c];
      ++work_;
      if (at.penalty >= (clauses_.is_hard[c] != 0 ? highest_penalty : ceiling_ * at.step)) continue;
      at.penalty += at.step;
      for (const std::uint32_t literal : clauses_.literals[c]) add_score(literal / 2, at.step);
    }
  }

  void add_score(std::uint32_t x, std::int64_t amount) {
    const std::int64_t before = variables_[x].score;
    variables_[x].score += amount;
    if ((before > 0) == (before + amount > 0)) return;
    before > 0 ? improving_.erase(x) : improving_.insert(x);
  }

  void falsify(std::uint32_t c) {
    falsified_[clauses_.is_hard[c]].insert(c);
    value_ -= clauses_.gain[c];
    for (const std::uint32_t literal : clauses_.literals[c])
      add_score(literal / 2, state_[c].penalty);
    work_ += clauses_.literals[c].size();
  }

  void satisfy(std::uint32_t c) {
    falsified_[clauses_.is_hard[c]].erase(c);
    value_ += clauses_.gain[c];
    for (const std::uint32_t literal : clauses_.literals[c])
      add_score(literal / 2, -state_[c].penalty);
  }

  void flip(std::uint32_t x) {
    values_[x] ^= 1U;
    variables_[x].flipped_at = ++flips_;
    changed_.insert(x);
    const std::uint32_t now_true = 2 * x + values_[x];
    for (const std::uint32_t c : clauses_.clauses_with[now_true]) {
      clause& at = state_[c];
      if (at.true_count == 1) add_score(at.true_xor, at.penalty);
      at.true_xor ^= x;
      if (at.true_count++ != 0) continue;
      satisfy(c);
      add_score(x, -at.penalty);
    }
    for (const std::uint32_t c : clauses_.clauses_with[now_true ^ 1U]) {
      clause& at = state_[c];
      at.true_xor ^= x;
      if (--at.true_count == 1) add_score(at.true_xor, -at.penalty);
      if (at.true_count != 0) continue;
      add_score(x, at.penalty);
      falsify(c);
    }
    work_ +=
        4 + clauses_.clauses_with[now_true].size() + clauses_.clauses_with[now_true ^ 1U].size();
  }

  const clause_set& clauses_;
  random_bits random_;
  std::int32_t ceiling_;
  valuation values_;
  valuation best_;
  std::vector<clause> state_;
  std::vector<variable> variables_;
  std::array<sample_set, 2> falsified_;  // soft, and hard
  sample_set improving_;
  sample_set changed_;  // since `best_`
  weight value_ = 0;
  weight best_value_ = 0;
  std::uint64_t flips_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
