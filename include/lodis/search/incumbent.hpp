// The best solution so far. Where another solution differs from it, the difference falls into
// regions that do not affect each other, and the better side of each region is kept.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/disjoint_sets.hpp>
#include <lodis/certificate/packing.hpp>

namespace lodis::detail {

class incumbent {
 public:
  explicit incumbent(const packing& model) : model_(model), chosen_(model.edge_count()) {}

  [[nodiscard]] weight value() const { return value_; }
  [[nodiscard]] std::vector<edge_id> edges() const { return flagged(chosen_); }

  [[nodiscard]] std::span<const std::uint8_t> chosen() const { return chosen_; }

  /// Ties go to `other`, so that the search drifts.
  void absorb(std::span<const std::uint8_t> other) {
    std::vector<edge_id> differing;
    for (edge_id e = 0; e < chosen_.size(); ++e) {
      if (chosen_[e] != other[e]) differing.push_back(e);
    }
    disjoint_sets regions = regions_of(differing, contested_rows(other));
    const auto change = [&](edge_id e) { return other[e] != 0 ? model_.gain[e] : -model_.gain[e]; };
    std::vector<weight> gain(differing.size());
    for (std::uint32_t i = 0; i < differing.size(); ++i)
      gain[regions.find(i)] += change(differing[i]);
    for (std::uint32_t i = 0; i < differing.size(); ++i) {
      if (gain[regions.find(i)] < 0) continue;
      chosen_[differing[i]] = other[differing[i]];
      value_ += change(differing[i]);
    }
  }

 private:
  /// The rows that might reject the two solutions together.
  [[nodiscard]] std::vector<std::uint8_t> contested_rows(
      std::span<const std::uint8_t> other) const {
    std::vector<std::uint32_t> room = model_.limit;
    std::vector<std::uint8_t> contested(room.size());
    for (edge_id e = 0; e < chosen_.size(); ++e) {
      if ((chosen_[e] | other[e]) == 0) continue;
      for (const std::uint32_t r : model_.rows_of[e]) {
        if (room[r] == 0 || model_.is_opaque(r)) contested[r] = 1;
        --room[r];
      }
    }
    return contested;
  }

  [[nodiscard]] disjoint_sets regions_of(edge_span differing,
                                         std::span<const std::uint8_t> contested) const {
    disjoint_sets regions(differing.size());
    std::vector<std::uint32_t> first_in(contested.size(), none);
    for (std::uint32_t i = 0; i < differing.size(); ++i) {
      for (const std::uint32_t r : model_.rows_of[differing[i]]) {
        if (first_in[r] == none) first_in[r] = i;
        if (contested[r] != 0) regions.merge(i, first_in[r]);
      }
    }
    return regions;
  }

  const packing& model_;
  std::vector<std::uint8_t> chosen_;
  weight value_ = 0;
};

}  // namespace lodis::detail
