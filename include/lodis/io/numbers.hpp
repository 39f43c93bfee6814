// Decimal weights, held as integers.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/types.hpp>

namespace lodis::detail {

/// Weights such as -1e18 among gains, or 1e18 among costs, which people write for "never". They
/// are on the bad side, and a million times the size of every other.
struct sentinels {
  std::vector<std::uint32_t> positions;
  double largest_other = 0;

  sentinels(const std::vector<double>& weights, bool are_costs) {
    constexpr double gap = 1e6;
    const auto badness = [&](double w) { return are_costs ? w : -w; };
    std::vector<double> bad;
    for (const double w : weights) {
      if (badness(w) > 0) bad.push_back(badness(w));
      largest_other = std::max(largest_other, -badness(w));
    }
    if (bad.empty()) return;
    std::ranges::sort(bad);
    // A gap among small numbers only sets off noise such as 1e-17.
    for (const double size : bad) {
      if (largest_other > 0 && size >= gap * largest_other && size >= gap) break;
      largest_other = std::max(largest_other, size);
    }
    for (std::uint32_t i = 0; i < weights.size(); ++i) {
      if (badness(weights[i]) > largest_other) positions.push_back(i);
    }
  }
};

}  // namespace lodis::detail

namespace lodis::io {

/// Weights as integers: each is its number times 10^decimals.
struct scaled_weights {
  std::vector<weight> values{};
  int decimals = 0;
  bool exact = true;  ///< false if digits had to be rounded off; a note says so
};

struct coarsening {
  std::vector<edge_id> excluded{};  ///< forbid these; their weights are now 0
  bool is_rounded = false;
};

/// Makes room for a goal's prices: drops decimals until no weight times their number exceeds 2^50,
/// if it can. Weights that dwarf the rest on the bad side are excluded first.
inline coarsening coarsen(scaled_weights& weights, bool are_costs) {
  const weight most = (weight{1} << 50U) / std::max<weight>(std::ssize(weights.values), 1);
  if (std::ranges::all_of(weights.values, [&](weight w) { return std::abs(w) <= most; })) return {};
  const auto sizes =
      detail::mapped(weights.values, [](weight w) { return static_cast<double>(w); });
  coarsening done{detail::sentinels(sizes, are_costs).positions};
  for (const edge_id e : done.excluded) weights.values[e] = 0;
  weight divisor = 1;
  for (const weight w : weights.values) {
    for (; weights.decimals > 0 && std::abs(w / divisor) > most; --weights.decimals) divisor *= 10;
  }
  for (weight& w : weights.values) {
    done.is_rounded = done.is_rounded || w % divisor != 0;
    w = w / divisor + 2 * (w % divisor) / divisor;
  }
  weights.exact = weights.exact && !done.is_rounded;
  return done;
}

/// `value` / 10^decimals, written out in full.
inline std::string unscaled(weight value, int decimals) {
  std::string digits = std::to_string(value);
  const std::size_t sign = value < 0 ? 1 : 0;
  const auto places = static_cast<std::size_t>(decimals);
  if (digits.size() - sign <= places) digits.insert(sign, places + 1 + sign - digits.size(), '0');
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return digits;
}

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
