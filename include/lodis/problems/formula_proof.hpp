// A formula's clauses as its search reads them, and its proofs in the terms of its graph.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/certificate/outcome.hpp>
#include <lodis/maxsat/cores.hpp>
#include <lodis/model/model.hpp>
#include <lodis/problems/formula.hpp>

namespace lodis::detail {

inline std::uint32_t literal_of(const formula& f, edge_id e) {
  return 2 * f.graph().vertices(e)[0] + (f.is_positive(e) ? 1 : 0);
}

/// The edges of each clause that is worth satisfying.
template <std::invocable<edge_span> Visit>
void for_each_clause(const formula& f, Visit visit) {
  for (auto c = static_cast<vertex_id>(f.variable_count() + 1); c < f.graph().vertex_count(); ++c) {
    const edge_span edges = f.graph().edges(c);
    if (!edges.empty() && f.weights()[edges.front()] > 0) visit(edges);
  }
}

inline clause_set clauses_of(const formula& f) {
  clause_set clauses;
  for_each_clause(f, [&](edge_span edges) {
    check_deadline();
    for (const edge_id e : edges) clauses.literals.items.push_back(literal_of(f, e));
    clauses.literals.close();
    clauses.gain.push_back(f.weights()[edges.front()]);
    clauses.is_hard.push_back(f.is_hard(edges.front()) ? 1 : 0);
  });
  clauses.clauses_with = transposed(clauses.literals, 2 * (f.variable_count() + 1));
  return clauses;
}

/// A clause owns its edges, unless it is in a core. Then it pays for them by an inequality, as far
/// as its cores do not.
inline proved_bound proof_by_cores(const formula& f, const std::vector<weighted_core>& cores) {
  proved_bound found{0, {.owner = std::vector<vertex_id>(f.graph().edge_count())}};
  certificate& proof = found.proof;
  for (edge_id e = 0; e < proof.owner.size(); ++e) proof.owner[e] = f.graph().vertices(e)[1];
  std::vector<edge_span> clauses;
  for_each_clause(
      f, [&](edge_span edges) { found.bound += f.weights()[clauses.emplace_back(edges).front()]; });
  const auto add = [&](inequality row, std::span<const std::uint32_t> of_clauses) {
    check_deadline();
    for (const std::uint32_t c : of_clauses) {
      for (const edge_id e : clauses[c])
        proof.owner[proof.terms.emplace_back(inequality::term{e}).edge] = none;
      row.size += static_cast<std::uint32_t>(clauses[c].size());
    }
    proof.inequalities.push_back(row);
  };
  std::vector<std::uint32_t> position(clauses.size(), none);
  for (const weighted_core& core : cores) {
    std::vector<std::uint32_t> distinct = core.clauses;
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    for (const std::uint32_t c : distinct) {
      if (position[c] == none) {
        position[c] = static_cast<std::uint32_t>(proof.inequalities.size());
        add({.vertex = f.graph().vertices(clauses[c].front())[1],
             .limit = 1,
             .price = f.weights()[clauses[c].front()]},
            {&c, 1});
      }
      proof.inequalities[position[c]].price -= core.price;
    }
    for (const std::uint32_t c : core.clauses) proof.premises.push_back({position[c]});
    add({.why = inequality::reason::core,
         .limit = std::ssize(distinct) - 1,
         .price = core.price,
         .premise_count = static_cast<std::uint32_t>(core.clauses.size())},
        distinct);
    found.bound -= core.price;
  }
  return found;
}

/// Only cliques: each clause, and each two opposite literals. It grows with the square of a
/// variable's uses.
inline model model_of_formula(const formula& f) {
  model built{.gain = f.weights(),
              .rejected_by = std::vector<vertex_id>(f.weights().size(), none),
              .constraints = {},
              .subproblems = {},
              .subproblem_edges = {}};
  for_each_clause(f, [&](edge_span edges) {
    if (edges.size() > 1)
      built.constraints.push_back(
          {.members = edges, .vertex = f.graph().vertices(edges.front())[1]});
    for (const edge_id e : edges) {
      for (const edge_id other : f.graph().edges(f.graph().vertices(e)[0])) {
        const std::array pair{e, other};
        if (e < other && f.is_positive(e) != f.is_positive(other) && built.gain[other] > 0)
          built.constraints.push_back({.members = pair});
      }
    }
  });
  return built;
}

}  // namespace lodis::detail
