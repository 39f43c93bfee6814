// Separation of cuts from one rule: lifted covers for a budget (Gu, Nemhauser and Savelsbergh), and
// rank inequalities for a rule that can only be asked.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/cuts/rounding.hpp>
#include <lodis/model/model.hpp>
#include <lodis/systems/heaviest/any_rule.hpp>

namespace lodis::detail {

/// Holds the edges that the point takes whole as taken, finds a minimal cover among the fractional
/// ones, and lifts the others in one at a time, each with its best coefficient.
class cover_lifter {
 public:
  cover_lifter(const constraint& budget, fractional_point point)
      : budget_(budget), point_(point), room_(budget.limit) {}

  std::optional<cut> run(random_bits& random) && {
    std::vector<weight> keys;
    for (const edge_id e : budget_.members)
      keys.push_back(static_cast<weight>(1e6 * point_[e] * (1 + 0.5 * random.unit())));
    std::vector<std::uint32_t> whole;
    std::vector<std::uint32_t> others;
    for (const std::uint32_t i : by_descending(keys)) {
      if (fraction(i) >= 0) (fraction(i) > 1 - 1e-6 ? whole : others).push_back(i);
    }
    for (const std::uint32_t i : whole) room_ -= size(i);
    if (room_ < 0 || !take_cover(others)) return std::nullopt;
    std::erase_if(others, [&](std::uint32_t i) {
      return fraction(i) > 1e-6 && size(i) <= room_ && lift_up(i);
    });
    for (const std::uint32_t i : whole) {
      if (found_.limit > tuning::largest_cover_limit) return std::nullopt;
      lift_down(i);
    }
    if (efficacy(found_.view(), point_) == 0) return std::nullopt;
    for (const std::uint32_t i : others) lift_up(i);
    return std::move(found_);
  }

 private:
  [[nodiscard]] double fraction(std::uint32_t i) const { return point_[budget_.members[i]]; }
  [[nodiscard]] weight size(std::uint32_t i) const { return budget_.coefficient(i); }

  /// Moves a minimal cover from the front of `edges` into the cut.
  bool take_cover(std::vector<std::uint32_t>& edges) {
    weight left = room_;
    std::size_t count = 0;
    while (count < edges.size() && left >= 0) left -= size(edges[count++]);
    if (left >= 0) return false;
    found_.limit = -1;
    while (count-- > 0) {
      if (left + size(edges[count]) < 0) {
        left += size(edges[count]);
        continue;
      }
      ++found_.limit;
      add(edges[count], 1);
      edges.erase(edges.begin() + static_cast<std::ptrdiff_t>(count));
    }
    return true;
  }

  /// The most that the cut's edges so far are worth within this room.
  [[nodiscard]] weight best_within(weight room) const {
    return std::ranges::upper_bound(least_size_, room) - least_size_.begin() - 1;
  }

  bool lift_up(std::uint32_t i) {
    add(i, found_.limit - best_within(room_ - size(i)));
    return true;
  }

  void lift_down(std::uint32_t i) {
    const weight coefficient = best_within(room_ += size(i)) - found_.limit;
    found_.limit += std::max<weight>(coefficient, 0);
    add(i, coefficient);
  }

  void add(std::uint32_t i, weight coefficient) {
    if (coefficient <= 0) return;
    check_deadline();
    found_.members.push_back(budget_.members[i]);
    found_.coefficients.push_back(coefficient);
    const auto step = static_cast<std::size_t>(coefficient);
    least_size_.resize(least_size_.size() + step, budget_.limit + 1);
    for (std::size_t value = least_size_.size() - 1; value > 0; --value)
      least_size_[value] =
          std::min(least_size_[value], least_size_[value - std::min(value, step)] + size(i));
    while (least_size_.back() > budget_.limit) least_size_.pop_back();
  }

  constraint budget_;
  fractional_point point_;
  weight room_;
  cut found_{.vertex = budget_.vertex};
  std::vector<weight> least_size_{0};  // of a set of the cut's edges that is worth so much or more
};

/// Can the checker confirm it, from the rule's heaviest set?
inline bool is_confirmed(const cut& found, const local_rule& rule) {
  std::vector<edge_id> answer;
  return heaviest_in(rule, found.vertex, found.members, found.coefficients, answer) <= found.limit;
}

/// Counts its questions.
struct counted_rule {
  const local_rule& rule;
  std::uint64_t& work;

  bool operator()(vertex_id /*v*/, edge_span set) const {
    work += 30 + 10 * set.size();
    return rule.accepts(set);
  }
};

/// How many of the edges the rule accepts at most.
inline cut rank_cut(const counted_rule& rule, vertex_id v, std::vector<edge_id> edges) {
  std::ranges::sort(edges);
  cut found{.members = std::move(edges), .vertex = v};
  found.coefficients.assign(found.members.size(), 1);
  std::vector<edge_id> answer;
  found.limit = heaviest_in(rule.rule, v, found.members, found.coefficients, answer);
  if (found.limit > std::ssize(answer) && found.members.size() <= tuning::largest_searched_rule)
    found.limit = std::min(found.limit, thorough_bound(rule, v, found.members, found.coefficients));
  return found;
}

/// A minimal rejected set among the likeliest edges, of which not all may be chosen. Then each
/// other edge joins it that leaves that number the most that fit.
inline std::optional<cut> circuit_cut(const counted_rule& rule, vertex_id v, edge_span edges,
                                      fractional_point point, random_bits& random) {
  std::vector<weight> keys;
  for (const edge_id e : edges)
    keys.push_back(static_cast<weight>(1e6 * (point[e] + 0.3 * random.unit())));
  const std::vector<edge_id> likeliest = ranked_edges(edges, keys).edges;
  std::vector<edge_id> set;
  while (set.size() < likeliest.size() && rule(v, set)) set.push_back(likeliest[set.size()]);
  if (rule(v, set)) return std::nullopt;
  for (std::size_t i = set.size() - 1; i-- > 0;) {
    std::vector<edge_id> fewer = set;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (!rule(v, fewer)) set = std::move(fewer);
  }
  cut found{set, std::vector<weight>(set.size(), 1), std::ssize(set) - 1, v};
  for (const edge_id e : edges.size() <= tuning::largest_searched_rule ? likeliest : edge_span()) {
    if (set.size() == tuning::largest_extended_circuit || std::ranges::count(set, e) > 0) continue;
    set.push_back(e);
    cut wider = rank_cut(rule, v, set);
    wider.limit == found.limit ? void(found = std::move(wider)) : set.pop_back();
  }
  return found;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
