// One run of simulated annealing (Kirkpatrick, Gelatt and Vecchi), led by dual prices.
//
// It moves only the *core*: the edges whose reduced costs are nearest 0. A move is judged by
// *score*, which is the reduced cost under damped prices on the budgets, so that room left in a
// budget counts for something. The temperature is set from a sample of moves, so neither the scale
// of the weights matters nor a constant added to them all.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <optional>
#include <vector>

#include <lodis/base/run_clock.hpp>
#include <lodis/search/ejection.hpp>
#include <lodis/search/incumbent.hpp>
#include <lodis/search/lp_snapshot.hpp>

namespace lodis::detail {

/// The best solution that a run has met. It is whole at any moment, so a run may be interrupted.
struct record {
  std::vector<std::uint8_t> chosen;
  weight value = -1;
};

class annealing {
 public:
  /// `start` is a solution.
  annealing(const column_index& columns, const lp_snapshot& prices,
            const tuning::search_style& style, edge_span start, random_bits& random, record& best)
      : columns_(columns),
        prices_(prices),
        style_(style),
        random_(random),
        best_(best),
        score_(score_of_edges()),
        state_(columns, score_),
        core_(start_from(start)),
        moves_(columns, state_, score_, prices.reduced_cost, core_, style.most_steps, random),
        is_dirty_(score_.size()) {
    best_ = {state_.chosen(), state_.value()};
    for (const edge_id e : core_)
      units_.push_back(std::pow(static_cast<float>(columns.problem().gain[e]), style.locality));
  }

  /// Cools over about `work`, or until the value reaches `bound`. Now and then it merges the
  /// solution into `merged`.
  void run(std::uint64_t work, weight bound, incumbent& merged, const run_clock& clock) {
    merged.merge(state_.chosen());
    if (core_.empty()) return;
    const double hottest = starting_temperature(work / 16);
    const std::uint64_t merges = std::clamp<std::uint64_t>(
        work / (tuning::passes_per_merge * (columns_.problem().size() + score_.size())), 1,
        tuning::most_merges);
    const std::uint64_t begin = state_.work();
    for (std::uint64_t merge = 1; merge <= merges && std::max(best_.value, merged.value()) < bound;
         ++merge) {
      while (state_.work() - begin < work / merges * merge && best_.value < bound) {
        const double progress =
            static_cast<double>(state_.work() - begin) / static_cast<double>(work);
        sample_moves(hottest * std::pow(style_.cooling, progress), begin + work);
        clock.poll();
      }
      merged.merge(state_.chosen());
    }
    merged.merge(best_.chosen);
  }

 private:
  static constexpr std::size_t window = 1024;
  static constexpr weight total_score = weight{1} << 56U;

  [[nodiscard]] std::vector<weight> score_of_edges() const {
    const std::vector<weight>& gain = columns_.problem().gain;
    const double scale = static_cast<double>(total_score) /
                         static_cast<double>(std::reduce(gain.begin(), gain.end(), weight{1}));
    std::vector<weight> score(gain.size());
    for (edge_id e = 0; e < gain.size(); ++e) {
      const auto whole = static_cast<double>(gain[e]);
      const double paid = std::min<double>(prices_.budget_cost[e], 1.2 * whole);
      const double amount =
          (whole - style_.room_credit * paid) * (1 + style_.bias * prices_.fraction[e]);
      score[e] = std::max<weight>(static_cast<weight>(scale * amount), 1);
    }
    return score;
  }

  /// Takes the start, with the edges that the prices are sure of frozen. Returns the core.
  std::vector<edge_id> start_from(edge_span start) {
    const edge_span ranked = prices_.least_decided_first;
    const double wanted = static_cast<double>(prices_.fractional_count + tuning::least_core) +
                          style_.core_size * static_cast<double>(start.size());
    const auto size =
        static_cast<std::size_t>(std::min(wanted, static_cast<double>(ranked.size())));
    std::vector<std::uint8_t> in_core(score_.size());
    for (const edge_id e : ranked.first(size)) in_core[e] = 1;
    for (const edge_id e : start) {
      check_deadline();
      if (prices_.fraction[e] < 0.5F) in_core[e] = 1;
      if (in_core[e] == 0) state_.add(e);
    }
    state_.freeze();
    for (const edge_id e : ranked.subspan(size)) {
      if (prices_.fraction[e] >= 0.5F && !state_.is_chosen(e)) in_core[e] = 1;
    }
    for (const edge_id e : ranked) {
      check_deadline();
      if (in_core[e] != 0 && !state_.has_room_for(e)) in_core[e] = 0;
    }
    for (const edge_id e : start) {
      check_deadline();
      if (!state_.is_chosen(e)) state_.add(e);
    }
    return flagged(in_core);
  }

  /// The temperature at which the style's share of the losing moves in a sample would be made.
  double starting_temperature(std::uint64_t work) {
    std::vector<double> losses;
    const std::uint64_t end = state_.work() + work;
    for (std::size_t tries = 0;
         tries < tuning::temperature_samples && (state_.work() < end || tries < 32); ++tries) {
      const std::uint32_t i = random_.below(core_.size());
      if (state_.is_chosen(core_[i])) continue;
      // A chain ends at its first tolerable step, so its best is found by tolerating less and less.
      weight loss = 0;
      for (weight tolerance = total_score; tolerance >= 0;) {
        const std::optional<weight> gained = moves_.try_move(core_[i], tolerance);
        moves_.undo();
        if (!gained) break;
        loss = -*gained;
        tolerance = style_.most_steps > 1 && loss > 0 ? loss / 2 : -1;
      }
      if (loss > 0) losses.push_back(static_cast<double>(loss) / units_[i]);
    }
    if (losses.empty()) return 0;
    const auto share_made = [&](double temperature) {
      double made = 0;
      for (const double loss : losses) made += std::exp(-loss / temperature);
      return made / static_cast<double>(losses.size());
    };
    double temperature = std::ranges::max(losses);
    for (const double factor : {4.0, 1.4, 1.05}) {
      while (share_made(temperature / factor) > style_.acceptance) temperature /= factor;
    }
    return temperature;
  }

  /// An exponential deviate. A float's bits are close to a multiple of its logarithm.
  static float exponential(std::uint32_t bits) {
    const auto scaled_log = std::bit_cast<std::uint32_t>(static_cast<float>(bits | 1U));
    constexpr auto of_highest = std::bit_cast<std::uint32_t>(0x1p32F);
    return static_cast<float>(of_highest - scaled_log) * (std::numbers::ln2_v<float> / 0x1p23F);
  }

  /// Tries edges at random, from a window that moves along the core so as to stay in the cache.
  void sample_moves(double temperature, std::uint64_t end) {
    const std::size_t first = next_;
    const std::size_t size = std::min(window, core_.size() - first);
    next_ = (first + size) % core_.size();
    const std::size_t tries = std::max<std::size_t>(size, 64);
    state_.count_work(tries / 3);
    for (std::size_t i = 0; i < tries && state_.work() < end; ++i) {
      const std::uint64_t bits = random_();
      const std::size_t at = first + ((bits >> 32U) * size >> 32U);
      if (state_.is_chosen(core_[at])) continue;
      const double tolerance =
          temperature * (units_[at] * exponential(static_cast<std::uint32_t>(bits)));
      const auto whole = static_cast<weight>(std::min(tolerance, 0x1p56));
      if (moves_.may_move(core_[at], whole) && moves_.try_move(core_[at], whole)) note_move();
    }
  }

  void note_move() {
    check_deadline();
    for (const edge_id e : moves_.changed()) {
      if (std::exchange(is_dirty_[e], 1) == 0) dirty_.push_back(e);
    }
    if (state_.value() <= best_.value) return;
    best_.value = state_.value();
    for (const edge_id e : dirty_) {
      best_.chosen[e] = state_.chosen()[e];
      is_dirty_[e] = 0;
    }
    dirty_.clear();
  }

  const column_index& columns_;
  const lp_snapshot& prices_;
  const tuning::search_style& style_;
  random_bits& random_;
  record& best_;
  std::vector<weight> score_;
  solution state_;
  std::vector<edge_id> core_;
  ejection_chains moves_;
  std::vector<float> units_;  // of temperature, for each edge of the core
  std::size_t next_ = 0;
  std::vector<std::uint8_t> is_dirty_;  // may the edge differ from the record?
  std::vector<edge_id> dirty_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
