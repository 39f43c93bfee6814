// Large neighbourhood search. It releases some of the columns that the best solution uses, holds
// the others, and solves what is left by branch and cut. The number released grows while those
// smaller models are solved to the end, and shrinks while they are not.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/heuristics/guide.hpp>
#include <lodis/mip/branch_and_cut.hpp>

namespace lodis::detail {

class neighbourhoods final : public worker {
 public:
  neighbourhoods(shared_model problem, std::uint64_t seed, bool checked)
      : problem_(std::move(problem)), random_(seed), checked_(checked) {}

  [[nodiscard]] std::string_view name() const override { return "search in neighbourhoods"; }
  [[nodiscard]] bool is_ready(const knowledge& known) const override {
    return known.best.exists() && guide::is_available(known);
  }

  [[nodiscard]] work_units shortest_turn() const override {
    return proof_ ? 1 : 30 * problem_->size();
  }
  [[nodiscard]] double promise(const knowledge& /*known*/) const override { return 0.2; }

  void run(work_units allowed, const knowledge& known, findings& found) override {
    while (found.work < allowed) {
      const incumbent& best = found.best.value > known.best.value ? found.best : known.best;
      if (!proof_) begin(known, best, found.work);
      const work_units work =
          proof_
              ->advance(std::min(allowed - std::min(allowed, found.work), work_left_) + 1, cutoff_)
              .work;
      found.work += work;
      work_left_ -= std::min(work_left_, work);
      if (proof_->best().value > cutoff_) {
        cutoff_ = proof_->best().value;
        found.offer(*problem_, smaller_.lifted(proof_->best().values));
      }
      const bool is_solved = proof_->bound() <= cutoff_;
      if (!is_solved && work_left_ > 0 && !proof_->is_stuck()) continue;
      sizes_.at(turn_ % sizes_.size()) =
          std::clamp(sizes_.at(turn_ % sizes_.size()) * (is_solved ? growth : 1 / growth), 2.0,
                     2.0 + problem_->column_count());
      proof_.reset();
    }
  }

 private:
  /// For one neighbourhood, beside so many times what it costs to set up. More allows larger ones,
  /// and fewer.
  static constexpr work_units least_work = 10'000'000;
  static constexpr work_units work_per_setup = 3;
  static constexpr double first_size = 10;
  static constexpr double growth = 1.2;
  static constexpr std::size_t most_bytes = std::size_t{1} << 25U;

  /// The used columns that the relaxation is least sure of, with noise (RINS: Danna, Rothberg and
  /// Le Pape).
  std::vector<column_id> doubted(const guide& led, const solution& values,
                                 std::vector<column_id> used, std::size_t count) {
    const std::vector<std::uint32_t> order = by_descending(mapped(used, [&](column_id j) {
      return static_cast<weight>(1e6 * (static_cast<double>(values[j]) - led.fraction[j] +
                                        random_.unit() -
                                        std::clamp(led.reduced_cost[j] / typical_gain_, 0.0, 1.0)));
    }));
    return mapped(std::span(order).first(std::min(count, order.size())),
                  [&](std::uint32_t i) { return used[i]; });
  }

  /// The used columns that a walk meets, which begins at a doubted one and keeps to those that the
  /// solution or the relaxation uses.
  std::vector<column_id> nearby(const guide& led, const solution& values,
                                const std::vector<column_id>& used, std::size_t count) {
    std::vector<std::uint8_t> is_met(values.size());
    std::vector<std::uint8_t> is_crossed(problem_->rows.size());
    std::vector<column_id> seeds = doubted(led, values, used, count);
    std::vector<column_id> frontier;
    std::vector<column_id> released;
    random_.shuffle(seeds);
    while (released.size() < count && !(frontier.empty() && seeds.empty())) {
      check_deadline();
      std::vector<column_id>& from = frontier.empty() ? seeds : frontier;
      std::swap(from[random_.below(from.size())], from.back());
      const column_id j = from.back();
      from.pop_back();
      if (std::exchange(is_met[j], 1) != 0) continue;
      if (values[j] > problem_->lower[j]) released.push_back(j);
      for (const std::uint32_t r : problem_->columns[j].rows) {
        for (const column_id k :
             std::exchange(is_crossed[r], 1) == 0 ? problem_->rows[r].columns : column_span()) {
          if (is_met[k] == 0 && (values[k] > 0 || led.fraction[k] > 0.02)) frontier.push_back(k);
        }
      }
    }
    return released;
  }

  void begin(const knowledge& known, const incumbent& best, work_units& work) {
    const guide led(known);
    std::vector<column_id> used;
    filter(identity(best.values.size()), used,
           [&](column_id j) { return best.values[j] > problem_->lower[j]; });
    const auto count = static_cast<std::size_t>(sizes_.at(++turn_ % sizes_.size()));
    solution held = best.values;
    for (const column_id j :
         turn_ % 2 == 0 ? doubted(led, held, used, count) : nearby(led, held, used, count))
      held[j] = 0;
    domain bounds(*problem_);
    for (const column_id j : used) {
      if (held[j] > 0) bounds.narrow(j, held[j], bounds.upper()[j]);
    }
    bounds.propagate();
    smaller_ = presolve(bounds, row_pool(problem_));
    cutoff_ = best.value - smaller_.offset;
    free_bytes_ = most_bytes;
    proof_ = std::make_unique<branch_and_cut>(
        smaller_.problem,
        proof_settings{bounding_method::simplex, random_(), checked_, &free_bytes_});
    proof_->suggest(smaller_.projected(best.values));
    const work_units setup = bounds.take_work() + 6 * problem_->size() +
                             presolve_work * smaller_.problem->size() +
                             20 * work_units{problem_->column_count()} + 5000;
    work += setup;
    work_left_ = least_work + work_per_setup * setup;
  }

  shared_model problem_;
  random_bits random_;
  bool checked_;
  double typical_gain_ = typical_gain(*problem_);
  std::array<double, 2> sizes_{first_size, first_size};  // of each kind
  std::size_t turn_ = 0;
  restriction smaller_;
  std::unique_ptr<subproof> proof_;
  int128 cutoff_ = 0;
  std::size_t free_bytes_ = 0;
  work_units work_left_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
