// A first assignment by unit propagation that carries on past conflicts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/random.hpp>
#include <lodis/maxsat/clauses.hpp>

namespace lodis::detail {

/// Satisfies a clause that has one literal left, while there is one, and a hard clause first. Else
/// the next open variable of `order` takes its value from `hint`.
inline valuation decimated(const clause_set& clauses, std::span<const std::uint32_t> order,
                           const valuation& hint, random_bits& random) {
  constexpr std::uint8_t open = 2;
  valuation values(clauses.variable_count(), open);
  std::vector<std::uint32_t> left(clauses.literals.size());  // open literals; `none` once satisfied
  std::array<std::vector<std::uint32_t>, 2> units;           // soft, and hard
  for (std::uint32_t c = 0; c < left.size(); ++c) {
    left[c] = static_cast<std::uint32_t>(clauses.literals[c].size());
    if (left[c] == 1) units.at(clauses.is_hard[c]).push_back(c);
  }
  const auto assign = [&](std::uint32_t literal) {
    check_deadline();
    values[literal / 2] = literal % 2;
    for (const std::uint32_t c : clauses.clauses_with[literal]) left[c] = none;
    for (const std::uint32_t c : clauses.clauses_with[literal ^ 1U]) {
      if (left[c] == none) continue;
      if (--left[c] == 1) units.at(clauses.is_hard[c]).push_back(c);
    }
  };
  random.shuffle(units[0]);
  std::array<std::size_t, 2> next{};
  for (const std::uint32_t x : order) {
    while (next[0] < units[0].size() || next[1] < units[1].size()) {
      const std::size_t kind = next[1] < units[1].size() ? 1 : 0;
      const std::uint32_t c = units.at(kind)[next.at(kind)++];
      if (left[c] == 1)
        assign(*std::ranges::find(clauses.literals[c], open,
                                  [&](std::uint32_t l) { return values[l / 2]; }));
    }
    if (values[x] == open) assign(2 * x + hint[x]);
  }
  return values;
}

}  // namespace lodis::detail
