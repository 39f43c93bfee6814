// Decimal weights, held as integers.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/types.hpp>
#include <lodis/io/text/decimal_sum.hpp>

namespace lodis::detail {

/// Weights such as -1e18 among gains, or 1e18 among costs, which release 2 took for "never". They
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

/// Weights that are too large to stand beside the others: costs, or negative gains.
struct huge_weights {
  std::vector<weight> values{};  ///< of each edge; 0 unless it is one of these
  /// A value of 1 stands for unit × 10^exponent, which exceeds the sum of all lighter weights.
  weight unit = 1;
  int exponent = 0;
};

/// Weights as integers: each is its number times 10^decimals.
struct scaled_weights {
  std::vector<weight> values{};
  int decimals = 0;
  bool exact = true;  ///< false if digits had to be rounded off; a note says so
  /// Nearly always empty; the heaviest first. Such an edge has a stand-in among `values`, which is
  /// worse than any other there. For the true best, make each of these one of `goal::objectives`,
  /// and `ordinary()` the goal's weights.
  std::vector<huge_weights> huge{};

  /// `values`, with 0 for each stand-in.
  [[nodiscard]] std::vector<weight> ordinary() const {
    std::vector<weight> own = values;
    for (const huge_weights& tier : huge) {
      for (std::size_t e = 0; e < own.size(); ++e) own[e] = tier.values[e] == 0 ? own[e] : 0;
    }
    return own;
  }

  /// The exact sum of a total of `ordinary()` and a total of each of `huge`, as far as given.
  [[nodiscard]] std::string total_text(weight total, std::span<const weight> huge_totals) const {
    std::vector<detail::decimal_term> terms{{total, 1, -decimals}};
    for (std::size_t k = 0; k < std::min(huge.size(), huge_totals.size()); ++k)
      terms.push_back({huge_totals[k], huge[k].unit, huge[k].exponent});
    return detail::sum_text(terms);
  }

  /// The weight of an edge, written out in full.
  [[nodiscard]] std::string text(edge_id e) const {
    for (const huge_weights& tier : huge) {
      const detail::decimal_term own{tier.values[e], tier.unit, tier.exponent};
      if (own.count != 0) return detail::sum_text({&own, 1});
    }
    return unscaled(values[e], decimals);
  }
};

struct coarsening {
  std::vector<edge_id> excluded{};  ///< forbid these; their weights are now 0
  bool is_rounded = false;
};

/// Drops decimals until no weight times their number exceeds 2^50, if it can. Weights that dwarf
/// the rest on the bad side are excluded first. No goal needs this, but a goal's certificate of
/// version 2 may be about the weights that it leaves.
inline coarsening coarsen(scaled_weights& weights, bool are_costs) {
  const weight most = (weight{1} << 50U) / std::max<weight>(std::ssize(weights.values), 1);
  std::vector<edge_id> huge;
  for (const huge_weights& tier : weights.huge) {
    for (edge_id e = 0; e < tier.values.size(); ++e) {
      if (tier.values[e] != 0) huge.push_back(e);
    }
  }
  std::ranges::sort(huge);
  weights.values = weights.ordinary();
  weights.huge.clear();
  if (std::ranges::all_of(weights.values, [&](weight w) { return std::abs(w) <= most; }))
    return {huge};
  const auto sizes =
      detail::mapped(weights.values, [](weight w) { return static_cast<double>(w); });
  coarsening done{detail::sentinels(sizes, are_costs).positions};
  for (const edge_id e : done.excluded) weights.values[e] = 0;
  done.excluded.insert(done.excluded.end(), huge.begin(), huge.end());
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

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
