// The model by edge. Constraints on two edges, and dense cliques, form the conflict graph. The
// other constraints and the opaque rules are *rows*: sets of edges in which one may have to leave
// for another to enter.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/model/model.hpp>
#include <lodis/tuning.hpp>

namespace lodis::detail {

class column_index {
 public:
  /// It refers to the model. An opaque rule is a row with a limit that never binds.
  explicit column_index(const model& problem) : problem_(problem) {
    const constraint_list& all = problem.constraints;
    const std::vector<std::uint8_t> in_graph = cliques_for_conflict_graph();
    build_conflict_graph(flagged(in_graph));
    for (std::uint32_t r = 0; r < all.size(); ++r) {
      if (in_graph[r] == 0) source_.push_back(r);
    }
    first_opaque_ = row_count();
    add_opaque_rows();
    rows_of_ = bucketed(problem.edge_count(), [&](auto sink) {
      for (std::uint32_t r = 0; r < row_count(); ++r) {
        check_deadline();
        for (const edge_id e : row(r).members) sink(e, r);
      }
    });
    if (all.has_budgets()) gather_coefficients();
  }

  [[nodiscard]] const model& problem() const { return problem_; }
  [[nodiscard]] std::uint32_t row_count() const {
    return static_cast<std::uint32_t>(source_.size());
  }
  [[nodiscard]] bool is_opaque(std::uint32_t r) const { return r >= first_opaque_; }
  [[nodiscard]] std::uint32_t first_opaque() const { return first_opaque_; }
  /// Requires an opaque row.
  [[nodiscard]] const local_rule& rule(std::uint32_t r) const {
    return problem_.subproblems[source_[r]].rule;
  }
  [[nodiscard]] constraint row(std::uint32_t r) const {
    if (!is_opaque(r)) return problem_.constraints[source_[r]];
    const edge_span edges = problem_.subproblem_edges[source_[r]];
    return {.members = edges, .limit = std::ssize(edges)};
  }

  [[nodiscard]] edge_span conflicts(edge_id e) const { return conflicts_[e]; }
  /// Ascending, so the opaque ones come last.
  [[nodiscard]] std::span<const std::uint32_t> rows_of(edge_id e) const { return rows_of_[e]; }

  /// An *entry* is one edge in one row. Those of e follow each other in the order of `rows_of`.
  [[nodiscard]] std::size_t entry_count() const { return rows_of_.items.size(); }
  [[nodiscard]] std::uint32_t first_entry(edge_id e) const {
    return static_cast<std::uint32_t>(rows_of_.offsets[e]);
  }
  /// `none` if e is not in the row.
  [[nodiscard]] std::uint32_t entry(edge_id e, std::uint32_t r) const {
    const auto rows = rows_of(e);
    if (r < rows.size() && rows[r] == r) return first_entry(e) + r;  // as when e is in every row
    const auto found = std::ranges::lower_bound(rows, r);
    return found == rows.end() || *found != r
               ? none
               : first_entry(e) + static_cast<std::uint32_t>(found - rows.begin());
  }
  [[nodiscard]] weight coefficient(std::uint32_t entry) const {
    return coefficients_.empty() ? 1 : coefficients_[entry];
  }

 private:
  /// Pairs, and the cliques of edges that lie in many. Such an edge is usually blocked several
  /// times over, which the graph shows at a glance and rows only one by one.
  [[nodiscard]] std::vector<std::uint8_t> cliques_for_conflict_graph() const {
    const constraint_list& all = problem_.constraints;
    std::vector<std::uint32_t> cliques_of(problem_.edge_count());
    for (std::uint32_t r = 0; r < all.size(); ++r) {
      check_deadline();
      for (const edge_id e : all[r].members) cliques_of[e] += all[r].is_clique() ? 1U : 0U;
    }
    std::vector<std::uint8_t> in_graph(all.size());
    std::size_t pairs = 0;
    for (std::uint32_t r = 0; r < all.size(); ++r) {
      check_deadline();
      const edge_span members = all[r].members;
      std::size_t crossings = 0;
      for (const edge_id e : members) crossings += cliques_of[e];
      const bool is_dense =
          all[r].is_clique() && crossings >= tuning::dense_cliques * members.size();
      in_graph[r] = all[r].is_pair() || is_dense ? 1 : 0;
      pairs += is_dense ? members.size() * members.size() : 0;
    }
    for (std::uint32_t r = 0; r < all.size() && pairs > tuning::most_conflict_pairs; ++r)
      in_graph[r] = all[r].is_pair() ? 1 : 0;
    return in_graph;
  }

  void build_conflict_graph(std::span<const std::uint32_t> cliques) {
    const jagged cliques_of = bucketed(problem_.edge_count(), [&](auto sink) {
      for (const std::uint32_t r : cliques) {
        check_deadline();
        for (const edge_id e : problem_.constraints[r].members) sink(e, r);
      }
    });
    std::vector<edge_id> listed_for(problem_.edge_count(), none);
    for (edge_id e = 0; e < listed_for.size(); ++e) {
      check_deadline();
      listed_for[e] = e;
      for (const std::uint32_t r : cliques_of[e]) {
        for (const edge_id f : problem_.constraints[r].members) {
          if (std::exchange(listed_for[f], e) != e) conflicts_.items.push_back(f);
        }
      }
      conflicts_.close();
    }
  }

  /// The smallest first, since a question costs more the more edges it holds.
  void add_opaque_rows() {
    std::vector<weight> smallness(problem_.subproblems.size());
    for (std::uint32_t s = 0; s < smallness.size(); ++s)
      smallness[s] = -std::ssize(problem_.subproblem_edges[s]);
    for (const std::uint32_t s : by_descending(smallness)) {
      if (problem_.subproblems[s].is_opaque) source_.push_back(s);
    }
  }

  void gather_coefficients() {
    coefficients_.resize(entry_count());
    std::vector<std::size_t> next = rows_of_.offsets;
    for (std::uint32_t r = 0; r < row_count(); ++r) {
      check_deadline();
      const constraint at = row(r);
      for (std::size_t i = 0; i < at.members.size(); ++i)
        coefficients_[next[at.members[i]]++] = at.coefficient(i);
    }
  }

  const model& problem_;
  jagged conflicts_;
  jagged rows_of_;
  std::vector<weight> coefficients_;   // of each entry, unless all are 1
  std::vector<std::uint32_t> source_;  // of each row: its constraint, or its subproblem
  std::uint32_t first_opaque_ = 0;
};

}  // namespace lodis::detail
