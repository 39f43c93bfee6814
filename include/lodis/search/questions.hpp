// What the search may ask a vertex whose rows leave something unsaid.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

struct questions {
  std::function<bool(vertex_id, edge_span)> accepts{};
  /// A true bound on the most edges of a set that the vertex accepts.
  std::function<std::size_t(vertex_id, edge_span)> bound{};
  /// The vertex's oracle, if that may find more than swapping one edge at a time does.
  std::function<void(vertex_id, edge_span, std::vector<edge_id>&)> choose{};
  bool thread_safe = false;  ///< of `accepts` and `choose`

  /// Given that v accepts the first edge alone but not all, the position of the first edge that
  /// it rejects beside those before. That edge lies in a minimal rejected set.
  [[nodiscard]] std::size_t first_misfit(vertex_id v, edge_span edges) const {
    std::size_t fitting = 1;
    for (std::size_t rejected = edges.size(); fitting + 1 < rejected;) {
      const std::size_t middle = (fitting + rejected) / 2;
      (accepts(v, edges.first(middle)) ? fitting : rejected) = middle;
    }
    return fitting;
  }
};

}  // namespace lodis::detail
