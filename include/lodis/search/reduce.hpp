// Drops each row that another implies: one with all its edges, and no higher limit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/watch.hpp>
#include <lodis/certificate/packing.hpp>

namespace lodis::detail {

/// The rows kept so far, by edge.
class kept_rows {
 public:
  explicit kept_rows(const packing& model)
      : model_(model), items_(model.rows_of.items.size()), count_(model.edge_count()) {}

  /// Keeps row r unless a kept row implies it. Looks at a bounded number, to stay linear.
  bool try_keep(std::uint32_t r) {
    const edge_span members = model_.rows[r];
    std::uint64_t signature = 0;
    for (const edge_id e : members) signature |= std::uint64_t{1} << (e * 0x9E3779B9U >> 26U);
    const auto candidates =
        of(*std::ranges::min_element(members, {}, [&](edge_id e) { return count_[e]; }));
    for (const std::uint32_t k : candidates.first(std::min(candidates.size(), most_candidates))) {
      if ((signature & ~kept_[k].signature) != 0 || kept_[k].limit > model_.limit[r]) continue;
      if (std::ranges::all_of(members,
                              [&](edge_id e) { return std::ranges::binary_search(of(e), k); }))
        return false;
    }
    for (const edge_id e : members)
      items_[model_.rows_of.offsets[e] + count_[e]++] = static_cast<std::uint32_t>(kept_.size());
    kept_.push_back({signature, model_.limit[r]});
    return true;
  }

 private:
  static constexpr std::size_t most_candidates = 256;
  struct summary {
    std::uint64_t signature;
    std::uint32_t limit;
  };

  [[nodiscard]] std::span<const std::uint32_t> of(edge_id e) const {
    return std::span(items_).subspan(model_.rows_of.offsets[e], count_[e]);
  }

  const packing& model_;
  std::vector<summary> kept_;
  std::vector<std::uint32_t> items_;
  std::vector<std::uint32_t> count_;
};

inline void drop_implied_rows(packing& model, const watch& clock) {
  // Rows of different vertices seldom imply each other.
  if (std::adjacent_find(model.vertex.begin(), model.vertex.end()) == model.vertex.end()) return;
  constexpr std::size_t size_classes = 1024;
  const jagged widest_first = bucketed(size_classes, [&](auto emit) {
    for (std::uint32_t r = 0; r < model.first_opaque; ++r)
      emit(size_classes - std::min(model.rows[r].size(), size_classes), r);
  });
  std::vector<std::uint8_t> needed(model.rows.size(), 1);
  kept_rows kept(model);
  for (std::size_t i = 0; i < widest_first.items.size(); ++i) {
    if (clock.expired_at(i)) return;
    needed[widest_first.items[i]] = kept.try_keep(widest_first.items[i]) ? 1 : 0;
  }

  const jagged rows = std::exchange(model.rows, {});
  const std::vector<std::uint32_t> limit = std::exchange(model.limit, {});
  const std::vector<vertex_id> vertex = std::exchange(model.vertex, {});
  for (const std::uint32_t r : flagged(needed)) model.add_row(vertex[r], limit[r], rows[r]);
  model.first_opaque -= rows.size() - model.rows.size();
  model.opaque_end = model.rows.size();
  model.index();
}

}  // namespace lodis::detail
