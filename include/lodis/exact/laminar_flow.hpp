// Nested quotas on a bipartite graph, with or without weights, as a flow.
//
// Each constraint is a node. An edge joins the narrowest constraints that hold it on either side,
// and a constraint of limit b has b directed edges to the one around it. The b-matching of that
// network is the flow, and the drop in price across a constraint is its dual price.
// See Ahuja, Magnanti and Orlin, "Network Flows", chapter 9, on that duality.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/exact/proof_builder.hpp>
#include <lodis/exact/weighted/matcher.hpp>
#include <lodis/graph/bipartition.hpp>

namespace lodis::detail {

class laminar_network {
 public:
  /// Nothing if two constraints cross. Requires a model of counts only, and refers to it.
  static std::optional<laminar_network> of(const model& program, std::span<const side> sides) {
    laminar_network network(program, sides);
    if (!network.nest()) return std::nullopt;
    return network;
  }

  [[nodiscard]] weighted_matching solve(std::optional<weighted_matcher::observer> observe) const {
    const edge_id m = program_->column_count();
    const auto count = checked_count(m + unit_of_.size(), "edges and places of quotas");
    const auto edge_at = [&](edge_id e) -> weighted_edge {
      if (e >= m) return {e, unit_of_[e - m], around_[unit_of_[e - m]], 0, true};
      const auto [first, second] = narrowest_[e];
      return {e, first == outermost() ? second : first, second == outermost() ? first : second,
              program_->gain()[e]};
    };
    const auto send_edges = [&](edge_batch_sink sink) { send_in_batches(count, edge_at, sink); };
    return weighted_matcher({places_, count, send_edges}, observe).run();
  }

  [[nodiscard]] std::vector<edge_id> edges(std::span<const std::uint8_t> chosen) const {
    return flagged(chosen.first(std::min<std::size_t>(chosen.size(), program_->column_count())));
  }

  /// Halves are rounded down on one side and up on the other, which keeps optimal prices optimal.
  [[nodiscard]] proved_bound prove(weight_span prices) const {
    proof_builder proof(*program_);
    for (std::uint32_t r = 0; r < outermost(); ++r) {
      const row quota = program_->rows[r];
      const auto whole = [&](std::uint32_t node) {
        return node == outermost()
                   ? 0
                   : (prices[node] + (sides_[quota.source.index] == side::first ? 0 : 1)) /
                         price_scale;
      };
      proof.add(quota.source.index, quota.columns, quota.coefficients, quota.most,
                whole(r) - whole(around_[r]));
    }
    return std::move(proof).finish();
  }

 private:
  laminar_network(const model& program, std::span<const side> sides)
      : program_(&program),
        sides_(sides),
        narrowest_(program.column_count(), {outermost(), outermost()}),
        around_(outermost()),
        places_(outermost() + std::size_t{1}) {}

  /// The node of the edges that are in no constraint.
  [[nodiscard]] std::uint32_t outermost() const { return program_->rows.size(); }

  bool nest() {
    const row_list& rows = program_->rows;
    std::vector<weight> sizes(rows.size());
    for (std::uint32_t r = 0; r < rows.size(); ++r) sizes[r] = std::ssize(rows[r].columns);
    for (const std::uint32_t r : by_descending(sizes)) {
      check_deadline();
      const std::size_t at = sides_[rows[r].source.index] == side::first ? 0 : 1;
      around_[r] = narrowest_[rows[r].columns.front()][at];
      for (const edge_id e : rows[r].columns) {
        if (std::exchange(narrowest_[e][at], r) != around_[r]) return false;
      }
      places_[r] = static_cast<std::uint32_t>(rows[r].most);
      if (around_[r] != outermost()) unit_of_.insert(unit_of_.end(), places_[r], r);
    }
    for (edge_id e = 0; e < narrowest_.size(); ++e)
      places_.back() +=
          program_->gain()[e] > 0 && narrowest_[e] == std::array{outermost(), outermost()} ? 1U
                                                                                           : 0U;
    return true;
  }

  const model* program_;
  std::span<const side> sides_;
  std::vector<std::array<std::uint32_t, 2>> narrowest_;  // of each edge, on either side
  std::vector<std::uint32_t> around_;                    // of each constraint
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> unit_of_;  // the constraint that each directed edge leaves
};

/// Without weights, whole prices are whole parts: each edge goes to a vertex that priced it.
inline certificate as_parts(const certificate& priced,
                            std::span<const std::array<vertex_id, 2>> ends) {
  certificate parts{.owner = priced.owner};
  std::span terms = priced.terms;
  for (const inequality& row : priced.inequalities) {
    for (const inequality::term& term : terms.first(row.size)) parts.owner[term.edge] = row.vertex;
    terms = terms.subspan(row.size);
  }
  for (edge_id e = 0; e < parts.owner.size(); ++e) {
    if (parts.owner[e] == none) parts.owner[e] = ends[e][0];
  }
  return parts;
}

}  // namespace lodis::detail
