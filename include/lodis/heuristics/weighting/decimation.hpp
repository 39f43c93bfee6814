// First values by propagation that carries on past conflicts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/heuristics/weighting/literal_rows.hpp>

namespace lodis::detail {

/// Makes true the literals that a constraint cannot do without, while there are any, for a hard
/// constraint first. Else the next open column of `order` takes its value from `hint`.
inline valuation decimated(const literal_rows& rows, column_span order, const valuation& hint,
                           random_bits& random) {
  constexpr std::uint8_t open = 2;
  valuation values(rows.column_count(), open);
  std::vector<weight> spare(
      rows.size());  // by how much the literals that are not false exceed the need
  std::array<std::vector<std::uint32_t>, 2> tight;  // soft, and hard
  const auto note = [&](std::uint32_t c) {
    if (spare[c] >= 0 && spare[c] < rows.constraints[c].largest)
      tight.at(rows.constraints[c].cost == 0 ? 1 : 0).push_back(c);
  };
  for (std::uint32_t c = 0; c < spare.size(); ++c) {
    spare[c] =
        std::reduce(rows.sizes_of(c).begin(), rows.sizes_of(c).end()) - rows.constraints[c].need;
    note(c);
  }
  const auto assign = [&](std::uint32_t literal) {
    check_deadline();
    values[literal / 2] = literal % 2;
    for (std::size_t i = rows.constraints_with.offsets[literal ^ 1U];
         const std::uint32_t c : rows.constraints_with[literal ^ 1U]) {
      spare[c] -= rows.sizes_with[i++];
      note(c);
    }
  };
  const auto enforce = [&](std::uint32_t c) {
    for (std::size_t i = 0; i < rows.literals[c].size() && spare[c] >= 0; ++i) {
      if (values[rows.literals[c][i] / 2] == open && rows.sizes_of(c)[i] > spare[c])
        assign(rows.literals[c][i]);
    }
  };
  random.shuffle(tight[0]);
  std::array<std::size_t, 2> next{};
  for (const column_id j : order) {
    while (next[0] < tight[0].size() || next[1] < tight[1].size()) {
      const std::size_t kind = next[1] < tight[1].size() ? 1 : 0;
      enforce(tight.at(kind)[next.at(kind)++]);
    }
    if (values[j] == open) assign(2 * j + hint[j]);
  }
  return values;
}

}  // namespace lodis::detail
