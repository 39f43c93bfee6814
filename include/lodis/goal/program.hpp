// A goal as an integer program. `solve` and `verify` both build it.
//
// The columns are the edges, and then the shortfall of each vertex that has a lower limit. Row i
// says that such a vertex's edges and its shortfall, column m + i, reach the limit. What the limit
// asks beyond the vertex's edges is short in every answer, and is the first objective's offset.
// The objectives are: minus the shortfall; if asked, the number of edges; and the goal's own.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/goal/whole_goal.hpp>
#include <lodis/graph/access.hpp>
#include <lodis/graph/validate.hpp>
#include <lodis/model/integer_program.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis::detail {

template <hypergraph G>
integer_program program_of(const G& g, const whole_goal& aim) {
  const edge_id m = edge_count(g);
  integer_program built;
  for (edge_id e = 0; e < m; ++e)
    built.add_column(aim.status(e) == edge_status::required ? 1 : 0,
                     aim.status(e) == edge_status::forbidden ? 0 : 1);
  linear_objective shortfall{std::vector<weight>(m)};
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    if (aim.least(v) == 0) continue;
    weight degree = 0;
    for (const edge_id e : incident(v)) {
      if (built.upper[e] > 0) built.rows.push_term(e, 1);
      degree += built.upper[e];
    }
    const weight need = std::min(aim.least(v), degree);
    built.rows.push_term(built.add_column(0, need), 1);
    built.rows.close(need, no_most, {.index = v});
    shortfall.gain.push_back(-1);
    shortfall.offset -= aim.least(v) - need;
  }
  checked_count(built.lower.size(), "edges and lower limits");
  built.objectives.push_back(std::move(shortfall));
  if (aim.aim().most_edges) built.objectives.push_back({std::vector<weight>(m, 1)});
  for (const whole_weights& own : aim.objectives()) built.objectives.push_back({own.gain});
  for (linear_objective& objective : built.objectives) objective.gain.resize(built.column_count());
  return built;
}

/// The chosen edges, with as little shortfall as they allow.
inline solution solution_of(const integer_program& stated, edge_span chosen) {
  solution values(stated.column_count());
  for (const edge_id e : chosen) values[e] = 1;
  return with_own_columns(stated, std::move(values));
}

template <hypergraph G>
std::vector<std::uint32_t> degrees_in(const G& g, edge_span chosen) {
  std::vector<std::uint32_t> degree(vertex_count(g));
  for (const edge_id e : chosen) for_each_vertex(g, e, [&](vertex_id v) { ++degree[v]; });
  return degree;
}

template <hypergraph G>
std::vector<vacancy> vacancies(const G& g, const whole_goal& aim, edge_span chosen) {
  const std::vector<std::uint32_t> degree = degrees_in(g, chosen);
  std::vector<vacancy> unfilled;
  for (vertex_id v = 0; v < degree.size(); ++v) {
    if (degree[v] < aim.least(v)) unfilled.push_back({v, aim.least(v) - degree[v]});
  }
  return unfilled;
}

/// Without the offsets.
inline std::vector<int128> values_of(const integer_program& stated, edge_span chosen) {
  const solution values = solution_of(stated, chosen);
  return mapped(stated.objectives,
                [&](const linear_objective& aim) { return aim.value_of(values); });
}

/// In the user's terms, from a value and a bound for each priority.
inline goal_figures figures_of(const whole_goal& aim, const integer_program& stated,
                               std::span<const int128> values, std::span<const int128> bounds) {
  const int128 certain = -stated.objectives.front().offset;
  goal_figures figures{
      .shortfall = (certain - values[0]).narrowed(),
      .least_shortfall = (certain - bounds[0]).narrowed(),
      .missing_edges = aim.aim().most_edges ? (bounds[1] - values[1]).narrowed() : 0};
  for (std::size_t k = values.size() - aim.objectives().size();
       const whole_weights& own : aim.objectives()) {
    figures.objectives.push_back({own.in_sense(values[k].narrowed()),
                                  own.in_sense(bounds[k].narrowed()), own.unit, own.rounding});
    ++k;
  }
  const objective_figures last = figures.objectives.back();
  figures.objectives.pop_back();
  std::tie(figures.value, figures.bound, figures.unit, figures.rounding) =
      std::tuple(last.value, last.bound, last.unit, last.rounding);
  return figures;
}

/// Throws invalid_input for a lower limit above a capacity, or required edges that a rule rejects.
template <hypergraph G, local_system S>
void require_room(const G& g, const S& systems, const whole_goal& aim) {
  constexpr std::size_t most_named = 6;
  incidence incident(g);
  std::vector<edge_id> required;
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    if constexpr (capacity_system<S>) {
      // A capacity of `max_count` may stand for any larger one.
      if (systems.limit(v) < max_count && std::cmp_greater(aim.least(v), systems.limit(v)))
        fail(the_vertex(v), " has the lower limit ", aim.least(v), ", above its capacity of ",
             systems.limit(v));
    }
    if (aim.aim().required.empty()) continue;
    filter(incident(v), required,
           [&](edge_id e) { return aim.status(e) == edge_status::required; });
    if (required.empty() || ask<S>([&]() -> bool { return systems(v, edge_span(required)); }))
      continue;
    message named;
    for (std::size_t i = 0; i < std::min(required.size(), most_named); ++i)
      named = composed(named, i == 0 ? "" : ", ", the_edge(required[i]));
    fail(the_vertex(v), " rejects what is required of it: ", named,
         required.size() > most_named ? ", ..." : "");
  }
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
