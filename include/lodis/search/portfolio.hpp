// Which styles of annealing a round runs. No one style suits all problems, so they compete: the
// last winner runs again, beside a variation of itself and a challenger from the table.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class portfolio {
 public:
  using style = tuning::search_style;

  /// The winner comes first, so that it wins a tie.
  std::vector<style> next_round(std::size_t count, random_bits& random) {
    std::vector<style> styles;
    if (winner_) styles.push_back(*winner_);
    while (styles.size() < count) {
      const bool varies = challengers_ >= tuning::search_styles.size() && styles.size() % 2 == 1;
      styles.push_back(
          varies ? varied(styles.front(), random)
                 : tuning::search_styles.at(challengers_++ % tuning::search_styles.size()));
    }
    return styles;
  }

  void record_winner(const style& winner) { winner_ = winner; }

 private:
  static style varied(style from, random_bits& random) {
    const double factor = random.below(2) == 0 ? 0.5 : 2;
    switch (random.below(6)) {
      case 0:
        from.core_size = std::clamp(from.core_size * factor * factor, 0.05, 100.0);
        break;
      case 1:
        from.cooling = std::clamp(std::pow(from.cooling, std::sqrt(factor)), 0.1, 0.9);
        break;
      case 2:
        from.room_credit = std::clamp(1 - (1 - from.room_credit) * factor, 0.0, 0.95);
        break;
      case 3:
        from.bias = from.bias > 0 ? 0 : 0.15;
        break;
      default:
        from.acceptance = std::clamp(from.acceptance * factor, 1e-3, 0.2);
    }
    return from;
  }

  std::optional<style> winner_;
  std::size_t challengers_ = 0;
};

}  // namespace lodis::detail
