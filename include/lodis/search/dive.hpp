// A fractional dive: take the edges that the relaxation is surest of, solve it again for the rest,
// and repeat. The prices then answer each choice, which plain rounding does not let them do.
// See Achterberg, "Constraint Integer Programming", chapter 9.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/bound/relaxation.hpp>
#include <lodis/search/solution.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class diver {
 public:
  diver(const column_index& columns, const relaxation& root, random_bits& random)
      : relaxed_(root.copy()),
        random_(random),
        state_(columns, columns.problem().gain),
        decisions_(columns.problem().edge_count(), decision::dropped) {
    for (edge_id e = 0; e < decisions_.size(); ++e) {
      if (columns.problem().gain[e] > 0) decisions_[open_.emplace_back(e)] = decision::open;
    }
  }

  /// Returns the edges taken. Solves the relaxation `levels` times, for `passes` each.
  std::vector<edge_id> run(std::uint64_t levels, std::uint64_t passes) && {
    for (; take_most_confident(levels) && levels > 1; --levels) {
      std::erase_if(open_, [&](edge_id e) {
        check_deadline();
        if (decisions_[e] == decision::open && !state_.has_room_for(e))
          decisions_[e] = decision::dropped;
        return decisions_[e] != decision::open;
      });
      relaxed_->fix(decisions_);
      relaxed_->improve(passes);
    }
    return flagged(state_.chosen());
  }

 private:
  /// Takes the whole edges, and this level's part of the others. False if no edge is in use.
  bool take_most_confident(std::uint64_t levels_left) {
    const std::span<const double> fractions = relaxed_->fractions();
    std::vector<edge_id> used;
    std::vector<weight> confidence;
    double undecided = 0;
    for (const edge_id e : open_) {
      if (fractions[e] < 0.01) continue;
      used.push_back(e);
      confidence.push_back(
          static_cast<weight>(1024 * (fractions[e] + tuning::dive_noise * random_.unit())));
      if (fractions[e] < tuning::whole_fraction) undecided += fractions[e];
    }
    double quota = levels_left == 1
                       ? std::numeric_limits<double>::infinity()
                       : std::max(1.0, undecided * 2 / static_cast<double>(levels_left + 1));
    for (const std::uint32_t i : by_descending(confidence)) {
      check_deadline();
      const edge_id e = used[i];
      const bool is_whole = fractions[e] >= tuning::whole_fraction;
      if (quota < 1 && !is_whole) continue;
      decisions_[e] = state_.fits(e) ? decision::taken : decision::dropped;
      if (decisions_[e] == decision::dropped) continue;
      state_.add(e);
      if (!is_whole) --quota;
    }
    return !used.empty();
  }

  std::unique_ptr<relaxation> relaxed_;
  random_bits& random_;
  solution state_;
  std::vector<decision> decisions_;
  std::vector<edge_id> open_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
