// Finds the limits on counts that another implies, which has all their columns and no higher limit.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/model/rows.hpp>

namespace lodis::detail {

/// The counts that are kept so far, by column.
class kept_counts {
 public:
  kept_counts(const row_list& rows, std::size_t column_count)
      : first_(column_count + 1), items_(rows.nonzeros()), count_(column_count) {
    for (std::uint32_t r = 0; r < rows.size(); ++r) {
      check_deadline();
      for (const column_id j : rows[r].columns) ++first_[j + 1];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
  }

  /// Keeps it unless a kept one implies it. A kept cut implies nothing, since it may be dropped
  /// later.
  bool try_keep(const row& count) {
    std::uint64_t signature = 0;  // a Bloom filter of the columns
    for (const column_id j : count.columns)
      signature |= std::uint64_t{1} << (j * 0x9E3779B9U >> 26U);
    const auto candidates =
        of(*std::ranges::min_element(count.columns, {}, [&](column_id j) { return count_[j]; }));
    for (const std::uint32_t k : candidates.first(std::min(candidates.size(), most_candidates))) {
      if ((signature & ~kept_[k].signature) != 0 || kept_[k].most > count.most) continue;
      if (std::ranges::all_of(count.columns,
                              [&](column_id j) { return std::ranges::binary_search(of(j), k); }))
        return false;
    }
    if (count.source.is_cut || count.size() <= 2) return true;
    for (const column_id j : count.columns)
      items_[first_[j] + count_[j]++] = static_cast<std::uint32_t>(kept_.size());
    kept_.push_back({signature, count.most});
    return true;
  }

 private:
  /// The most kept rows that one is compared with. More finds more, in more than linear time.
  static constexpr std::size_t most_candidates = 256;

  struct summary {
    std::uint64_t signature;
    weight most;
  };

  [[nodiscard]] std::span<const std::uint32_t> of(column_id j) const {
    return std::span(items_).subspan(first_[j], count_[j]);
  }

  std::vector<summary> kept_;
  std::vector<std::uint32_t> first_;
  std::vector<std::uint32_t> items_;
  std::vector<std::uint32_t> count_;
};

/// A flag for each row. Requires that none is empty.
inline std::vector<std::uint8_t> dominated_rows(const row_list& rows, std::size_t column_count) {
  std::vector<std::uint8_t> is_dominated(rows.size());
  kept_counts kept(rows, column_count);
  for (const std::uint32_t r : by_descending(mapped(identity(rows.size()), [&](std::uint32_t i) {
         return static_cast<weight>(rows[i].size());
       }))) {
    check_deadline();
    if (rows[r].has_most() && rows[r].is_count() && !kept.try_keep(rows[r]) && !rows[r].has_least())
      is_dominated[r] = 1;
  }
  return is_dominated;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
