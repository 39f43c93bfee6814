// How releases 1 and 2 scaled weights. Their certificates hold only for these very integers.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/io/text/number_column.hpp>
#include <lodis/io/weights/scale.hpp>

namespace lodis::detail {

/// Sentinels that would cost the other weights their leading digits become 0, and are listed in
/// `excluded`.
inline io::scaled_weights weights_of_release_2(std::vector<decimal> numbers,
                                               const number_column& column, bool are_costs,
                                               std::vector<std::uint32_t>& excluded) {
  constexpr double six_digits = 1e5;
  if (const decimal_fit fit = decimals_that_fit(numbers, room_of_release_2); !fit.is_exact) {
    const sentinels found(mapped(numbers, [](const decimal& d) { return d.approximate(); }),
                          are_costs);
    if (fit.decimals < 0 || found.largest_other * std::pow(10.0, fit.decimals) < six_digits)
      excluded = found.positions;
  }
  occurrences huge;
  for (const std::uint32_t i : excluded) {
    huge.add(column.text_of(i), column.place_of(i));
    numbers[i] = {};
  }
  huge.note(" dwarfs the other weights, so release 2 took it to forbid its edge");
  return scaled_within(numbers, room_of_release_2,
                       [&](std::size_t i) { return column.place_of(i); });
}

}  // namespace lodis::detail
