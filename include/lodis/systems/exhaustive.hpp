// The largest accepted subset of a small set, by asking the predicate alone.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <lodis/systems/oracle.hpp>

namespace lodis::detail {

inline constexpr std::size_t most_exhaustive_edges = 32;

/// Backtracks over the accepted subsets of at most `most_exhaustive_edges` edges. Returns the
/// largest as a mask of positions, or nothing once `questions` are used up. `held` is scratch.
template <local_system S>
std::optional<std::uint32_t> largest_subset(const S& systems, vertex_id v, edge_span edges,
                                            std::uint64_t questions, std::vector<edge_id>& held) {
  held.clear();
  std::uint32_t current = 0;
  std::uint32_t best = 0;
  std::size_t best_size = 0;
  for (std::size_t next = 0;; ++next) {
    if (held.size() + (edges.size() - next) > best_size) {
      if (questions-- == 0) return std::nullopt;
      held.push_back(edges[next]);
      if (!systems(v, edge_span(held))) {
        held.pop_back();
        continue;
      }
      current |= 1U << next;
      if (held.size() > best_size) {
        best = current;
        best_size = held.size();
      }
    } else if (held.empty()) {
      return best;
    } else {
      next = static_cast<std::size_t>(std::bit_width(current)) - 1;
      current ^= 1U << next;
      held.pop_back();
    }
  }
}

}  // namespace lodis::detail
