// The LP with the rows that probing has guessed for the asked rules. It proves nothing, but its
// prices lead the heuristics as true ones would.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/engine/worker.hpp>
#include <lodis/lp/proximal.hpp>

namespace lodis::detail {

class guessed_prices final : public worker {
 public:
  /// The guesses are about the model that `smaller` restricts.
  guessed_prices(const restriction& smaller, const row_list& guesses)
      : pool_(smaller.problem), lp_(smaller.problem, {}) {
    std::vector<column_id> position(smaller.fixed.size(), none);
    for (column_id j = 0; j < smaller.origin.size(); ++j) position[smaller.origin[j]] = j;
    for (std::uint32_t r = 0; r < guesses.size(); ++r) {
      const row guess = guesses[r];
      cut own{.most = guess.most - guess.activity(smaller.fixed)};
      for (std::size_t i = 0; i < guess.size(); ++i) {
        if (position[guess.columns[i]] != none && guess.coefficients[i] > 0)
          own.add(position[guess.columns[i]], guess.coefficients[i]);
      }
      const std::uint32_t added = pool_.add(std::move(own));
      lp_.add_row(added, pool_[added]);
    }
  }

  [[nodiscard]] std::string_view name() const override { return "search with guessed prices"; }
  [[nodiscard]] bool is_heuristic() const override { return false; }
  [[nodiscard]] bool is_ready(const knowledge& /*known*/) const override {
    return passes_ <= most_passes;
  }

  void run(work_units /*allowed*/, const knowledge& /*known*/, findings& found) override {
    lp_.solve({.passes = std::exchange(passes_, 2 * passes_)});
    found.guessed = snapshot_of(bounding_method::first_order, pool_, lp_);
    found.work = lp_.take_work();
    found.closed = 0.5;
  }

 private:
  /// In its last turn. The guesses are too rough for more to help.
  static constexpr std::uint32_t most_passes = 128;

  row_pool pool_;
  proximal_lp lp_;
  std::uint32_t passes_ = 8;
};

}  // namespace lodis::detail
