// The problem as an integer program, which is all that the bounds and the search know of it.
//
// A rule becomes linear constraints as far as it states any. It also becomes a *subproblem*, a rule
// that is still asked, if it has a budget, whose heaviest set says more than the constraint does,
// or if it is *opaque*: its constraints do not say all that it does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <lodis/certificate/weights.hpp>
#include <lodis/graph/validate.hpp>
#include <lodis/model/constraints.hpp>
#include <lodis/systems/conjunction.hpp>

namespace lodis::detail {

struct subproblem {
  local_rule rule;
  vertex_id vertex;
  bool is_opaque;
  bool seems_to_count = false;  ///< probing found no more to it than its count constraint
};

struct model {
  /// For each edge: its weight, or 0 if that is negative or a vertex rejects the edge alone.
  /// Edges without gain are in no constraint or subproblem.
  std::vector<weight> gain;
  /// For each edge, a vertex that rejects it alone, or `none`.
  std::vector<vertex_id> rejected_by;
  constraint_list constraints;
  std::vector<subproblem> subproblems;
  jagged subproblem_edges;

  [[nodiscard]] edge_id edge_count() const { return static_cast<edge_id>(gain.size()); }
  /// Is it all count constraints?
  [[nodiscard]] bool only_counts() const { return subproblems.empty(); }
  /// The cost of one pass over it.
  [[nodiscard]] std::size_t size() const {
    return constraints.nonzeros() + subproblem_edges.items.size();
  }

  /// Requires edges with gain.
  void add_rule(const local_rule& rule, vertex_id v, edge_span edges) {
    const auto id = static_cast<std::uint32_t>(subproblems.size());
    bool has_budget = false;
    const bool complete =
        stated_constraints(rule, v, edges, [&](weight limit, edge_span members, weight_span sizes) {
          has_budget = add_stated({members, sizes, limit, v, id}) || has_budget;
        });
    if (!has_budget && (complete || rule.accepts(edges))) return;
    subproblems.push_back({rule, v, !complete});
    subproblem_edges.push_back(edges);
  }

 private:
  /// Leaves out zeros, and makes a count of equal coefficients. True if it added a budget.
  bool add_stated(constraint row) {
    std::vector<edge_id> members;
    std::vector<weight> coefficients;
    for (std::size_t i = 0; i < row.members.size(); ++i) {
      if (row.coefficient(i) > row.limit) {
        fail<invalid_oracle>(the_vertex(row.vertex), " accepts ", the_edge(row.members[i]),
                             " but gives it a limit of ", row.limit);
      }
      if (row.is_count()) break;
      if (row.coefficients[i] == 0) continue;
      members.push_back(row.members[i]);
      coefficients.push_back(row.coefficients[i]);
    }
    if (!row.is_count()) row = {members, coefficients, row.limit, row.vertex, row.subproblem};
    if (!row.can_bind()) return false;
    if (row.is_count() ||
        std::ranges::count(coefficients, coefficients.front()) == std::ssize(coefficients)) {
      row = {row.members, {}, row.limit / row.coefficient(0), row.vertex};
    }
    constraints.push_back(row);
    return !row.is_count();
  }
};

template <hypergraph G>
model model_of(const G& g, const erased_rules& rules, weighting weights) {
  model built;
  built.gain.resize(edge_count(g));
  built.rejected_by.assign(edge_count(g), none);
  for (edge_id e = 0; e < built.edge_count(); ++e) built.gain[e] = weights.gain(e);
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    const edge_span edges = incident(v);
    if (edges.empty()) continue;
    const conjunction all(rules, v);
    for (const local_rule& rule : all.factors()) {
      for (const edge_id e : edges) {
        if (accepts_alone(rule, v, e)) continue;
        built.gain[e] = 0;
        built.rejected_by[e] = v;
      }
    }
  }
  std::vector<edge_id> usable;
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    filter(incident(v), usable, [&](edge_id e) { return built.gain[e] > 0; });
    if (usable.size() < 2) continue;
    const conjunction all(rules, v);
    for (const local_rule& rule : all.factors()) built.add_rule(rule, v, usable);
  }
  checked_count(built.size(), "members of constraints");
  return built;
}

}  // namespace lodis::detail
