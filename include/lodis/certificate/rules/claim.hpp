// An inequality that a certificate says follows from the rules.
#pragma once

#include <cstdint>
#include <vector>

#include <lodis/base/scratch_map.hpp>
#include <lodis/base/sort.hpp>
#include <lodis/base/types.hpp>

namespace lodis::detail {

/// Σ coefficients[i] x(edges[i]) <= limit, on distinct edges and with positive coefficients.
struct claim {
  std::vector<edge_id> edges;
  std::vector<weight> coefficients;
  weight limit = 0;
  scratch_map coefficient_of;

  /// From the largest coefficient down.
  [[nodiscard]] std::vector<edge_id> ranked_edges() const {
    return mapped(by_descending(coefficients), [&](std::uint32_t i) { return edges[i]; });
  }
};

}  // namespace lodis::detail
