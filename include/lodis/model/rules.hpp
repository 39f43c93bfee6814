// From a graph and its rules to the model's rows.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/graph/validate.hpp>
#include <lodis/model/model.hpp>

namespace lodis::detail {

/// Adds one constraint of v's rule, unless it cannot bind. False if it had to be weakened to keep
/// to `max_activity`.
inline bool add_rule_row(row_list& rows, vertex_id v, weight limit, edge_span members,
                         weight_span sizes) {
  const auto size_of = [&](std::size_t i) { return sizes.empty() ? 1 : sizes[i]; };
  int128 total = 0;
  weight smallest = max_weight;
  weight largest = 0;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (size_of(i) > limit)
      fail<invalid_oracle>(the_vertex(v), " accepts ", the_edge(members[i]),
                           " but gives it a limit of ", limit);
    total += size_of(i);
    if (size_of(i) > 0) smallest = std::min(smallest, size_of(i));
    largest = std::max(largest, size_of(i));
  }
  if (total <= limit) return true;
  const weight unit =
      smallest == largest ? largest : floor_quotient(total, max_activity).narrowed() + 1;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (size_of(i) >= unit) rows.push_term(members[i], size_of(i) / unit);
  }
  rows.close(no_least, limit / unit,
             {.why = inequality::reason::local, .index = v, .is_pairwise = smallest > limit / 2});
  return smallest == largest || unit == 1;
}

inline void add_rule(model& built, const local_rule& rule, vertex_id v, edge_span edges) {
  const std::uint32_t first_row = built.rows.size();
  bool is_exact = true;
  const bool is_complete =
      stated_constraints(rule, v, edges, [&](weight limit, edge_span members, weight_span sizes) {
        is_exact = add_rule_row(built.rows, v, limit, members, sizes) && is_exact;
      });
  if ((is_complete && is_exact) || rule.accepts(edges)) return;
  for (std::uint32_t r = first_row; r < built.rows.size(); ++r)
    built.rows.source(r).rule = static_cast<std::uint32_t>(built.rules.size());
  built.rules.push_back({rule, v});
  built.rule_columns.push_back(edges);
}

/// The program's first columns must be the edges. Its rows stay the first.
template <hypergraph G>
model with_rules(integer_program stated, const G& g, const erased_rules& rules) {
  model built{std::move(stated)};
  built.rejected_by.assign(edge_count(g), none);
  incidence incident(g);
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    const edge_span edges = incident(v);
    if (edges.empty()) continue;
    const conjunction all(rules, v);
    for (const local_rule& rule : all.factors()) {
      for (const edge_id e : edges) {
        if (accepts_alone(rule, v, e)) continue;
        built.upper[e] = 0;
        built.rejected_by[e] = v;
      }
    }
  }
  std::vector<edge_id> usable;
  for (vertex_id v = 0; v < vertex_count(g); ++v) {
    filter(incident(v), usable, [&](edge_id e) { return built.upper[e] > 0; });
    if (usable.size() < 2) continue;
    const conjunction all(rules, v);
    for (const local_rule& rule : all.factors()) add_rule(built, rule, v, usable);
  }
  checked_count(built.size(), "members of constraints");
  return built;
}

/// For the greatest weight, with no goal. An edge has a gain just if it may be chosen.
template <hypergraph G>
model model_of(const G& g, const erased_rules& rules, weighting weights) {
  model built = with_rules(program_of(weights, edge_count(g)), g, rules);
  for (edge_id e = 0; e < built.column_count(); ++e)
    built.objectives.front().gain[e] *= built.upper[e];
  return built;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
