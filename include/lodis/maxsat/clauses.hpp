// Weighted clauses as the MAX-SAT search reads them. A literal is twice its variable, plus the
// value that makes it true.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/types.hpp>

namespace lodis::detail {

/// 0 or 1 for each variable.
using valuation = std::vector<std::uint8_t>;

struct clause_set {
  jagged literals;           ///< of each clause: at least one, of distinct variables
  std::vector<weight> gain;  ///< of each clause, positive
  std::vector<std::uint8_t> is_hard;
  jagged clauses_with;  ///< each literal

  [[nodiscard]] std::uint32_t variable_count() const { return clauses_with.size() / 2; }

  [[nodiscard]] bool is_satisfied(std::uint32_t c, const valuation& values) const {
    return std::ranges::any_of(literals[c],
                               [&](std::uint32_t l) { return values[l / 2] == l % 2; });
  }

  [[nodiscard]] weight satisfied_by(const valuation& values) const {
    weight total = 0;
    for (std::uint32_t c = 0; c < literals.size(); ++c) {
      check_deadline();
      if (is_satisfied(c, values)) total += gain[c];
    }
    return total;
  }
};

}  // namespace lodis::detail
