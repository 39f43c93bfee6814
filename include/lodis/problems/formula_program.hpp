// A formula as an integer program. `max_sat` and `verify` both build it.
//
// Column x is variable x, and column 0 is the constant true. Each clause is a row, with a column of
// its own that is 1 if it fails. The objectives are minus the hard clauses that fail, and the soft
// weight that holds. A soft clause of one literal needs no row, if it is its variable's first.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <lodis/model/integer_program.hpp>
#include <lodis/problems/formula.hpp>

namespace lodis::detail {

/// Visits the edges of each clause that is worth satisfying, and can be.
template <std::invocable<edge_span> Visit>
void for_each_clause(const formula& f, Visit visit) {
  for (auto c = static_cast<vertex_id>(f.variable_count() + 1); c < f.graph().vertex_count(); ++c) {
    const edge_span edges = f.graph().edges(c);
    if (!edges.empty() && f.weights()[edges.front()] > 0) visit(edges);
  }
}

inline column_id variable_of(const formula& f, edge_id e) { return f.graph().vertices(e)[0]; }

inline integer_program program_of(const formula& f) {
  integer_program built;
  for (std::size_t x = 0; x <= f.variable_count(); ++x) built.add_column(x == 0 ? 1 : 0, 1);
  linear_objective hard{std::vector<weight>(built.column_count()), -f.hard_count()};
  linear_objective soft{hard.gain};
  for_each_clause(f, [&](edge_span edges) {
    const edge_id first = edges.front();
    const weight w = f.is_hard(first) ? 0 : f.weights()[first];
    if (edges.size() == 1 && w > 0 && soft.gain[variable_of(f, first)] == 0) {
      soft.gain[variable_of(f, first)] = f.is_positive(first) ? w : -w;
      soft.offset += f.is_positive(first) ? 0 : w;
      return;
    }
    weight least = 1;
    for (const edge_id e : edges) {
      built.rows.push_term(variable_of(f, e), f.is_positive(e) ? 1 : -1);
      least -= f.is_positive(e) ? 0 : 1;
    }
    built.rows.push_term(built.add_column(0, 1), 1);
    built.rows.close(least, no_most);
    hard.gain.push_back(w == 0 ? -1 : 0);
    hard.offset += w == 0 ? 1 : 0;
    soft.gain.push_back(-w);
    soft.offset += w;
  });
  built.objectives = {std::move(hard), std::move(soft)};
  return built;
}

/// For the clauses that these edges satisfy, without the offsets.
inline std::array<int128, 2> values_of(const formula& f, const integer_program& stated,
                                       edge_span edges) {
  std::array<int128, 2> values{-f.hard_count() - stated.objectives[0].offset,
                               -stated.objectives[1].offset};
  for (const edge_id e : edges)
    values.at(f.is_hard(e) ? 0 : 1) += f.is_hard(e) ? 1 : f.weights()[e];
  return values;
}

/// In the user's terms, from a value and a bound for each priority.
inline goal_figures figures_of(const formula& f, const integer_program& stated,
                               std::span<const int128> values, std::span<const int128> bounds) {
  const int128 soft_offset = stated.objectives[1].offset - f.value_offset();
  return {.value = (values[1] + soft_offset).narrowed(),
          .bound = (bounds[1] + soft_offset).narrowed(),
          .shortfall = -(values[0] + stated.objectives[0].offset).narrowed(),
          .least_shortfall = -(bounds[0] + stated.objectives[0].offset).narrowed()};
}

}  // namespace lodis::detail
