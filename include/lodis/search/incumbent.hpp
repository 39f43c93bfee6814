// The best solution so far, and partition crossover (Whitley, Hains and Howe) to improve it. Where
// another solution differs from it, the difference falls into regions that do not affect each
// other, and the better side of each region is kept.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/model/columns.hpp>

namespace lodis::detail {

class incumbent {
 public:
  explicit incumbent(const column_index& columns)
      : columns_(&columns), chosen_(columns.problem().edge_count()) {}

  [[nodiscard]] weight value() const { return value_; }
  [[nodiscard]] std::vector<edge_id> edges() const { return flagged(chosen_); }
  [[nodiscard]] std::span<const std::uint8_t> chosen() const { return chosen_; }

  /// The result is no worse than either. Ties go to `other`, so that the search drifts. If it is
  /// interrupted, nothing has changed.
  void merge(std::span<const std::uint8_t> other) {
    std::vector<edge_id> differing;
    for (edge_id e = 0; e < chosen_.size(); ++e) {
      if (chosen_[e] != other[e]) differing.push_back(e);
    }
    disjoint_sets regions = regions_of(differing, contested_rows(other));
    const auto change = [&](edge_id e) {
      return (other[e] - chosen_[e]) * columns_->problem().gain[e];
    };
    std::vector<weight> gain(differing.size());
    for (std::uint32_t i = 0; i < differing.size(); ++i)
      gain[regions.find(i)] += change(differing[i]);
    for (std::uint32_t i = 0; i < differing.size(); ++i) {
      if (gain[regions.find(i)] < 0) continue;
      value_ += change(differing[i]);
      chosen_[differing[i]] = other[differing[i]];
    }
  }

 private:
  /// The rows that might reject the two solutions together.
  [[nodiscard]] std::vector<std::uint8_t> contested_rows(
      std::span<const std::uint8_t> other) const {
    std::vector<weight> room(columns_->row_count());
    for (std::uint32_t r = 0; r < room.size(); ++r)
      room[r] = columns_->is_opaque(r) ? 0 : columns_->row(r).limit;
    std::vector<std::uint8_t> contested(room.size());
    for (edge_id e = 0; e < chosen_.size(); ++e) {
      if ((chosen_[e] | other[e]) == 0) continue;
      check_deadline();
      std::uint32_t entry = columns_->first_entry(e);
      for (const std::uint32_t r : columns_->rows_of(e)) {
        const weight coefficient = columns_->coefficient(entry++);
        if (contested[r] != 0) continue;
        room[r] -= coefficient;
        contested[r] = room[r] < 0 ? 1 : 0;
      }
    }
    return contested;
  }

  [[nodiscard]] disjoint_sets regions_of(edge_span differing,
                                         std::span<const std::uint8_t> contested) const {
    disjoint_sets regions(differing.size());
    std::vector<std::uint32_t> first_in(contested.size(), none);
    std::vector<std::uint32_t> position(chosen_.size(), none);
    for (std::uint32_t i = 0; i < differing.size(); ++i) {
      check_deadline();
      position[differing[i]] = i;
      for (const edge_id f : columns_->conflicts(differing[i])) {
        if (position[f] != none) regions.merge(i, position[f]);
      }
      for (const std::uint32_t r : columns_->rows_of(differing[i])) {
        if (first_in[r] == none) first_in[r] = i;
        if (contested[r] != 0) regions.merge(i, first_in[r]);
      }
    }
    return regions;
  }

  const column_index* columns_;
  std::vector<std::uint8_t> chosen_;
  weight value_ = 0;
};

}  // namespace lodis::detail
