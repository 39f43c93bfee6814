// The checker. It includes no solver, and trusts nothing in the result.
//
// It confirms that every vertex accepts its chosen edges, that each part and priced set consists
// of edges of its own vertex, and that each inequality holds for its reason. Then it sums the bound
// afresh. docs/certificate.md shows why that suffices.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <lodis/certificate/bound.hpp>
#include <lodis/certificate/feasible.hpp>
#include <lodis/certificate/inequalities.hpp>
#include <lodis/certificate/tree.hpp>
#include <lodis/systems/validate.hpp>

namespace lodis {

struct report {
  std::string error{};  ///< empty if the result holds; else it names the vertex or edge at fault
  weight value = 0;     ///< recomputed, like the bound; both are 0 after an error
  weight upper_bound = 0;
  /// The bound may rest on what the user declared and lodis cannot check: an α, a k, rows,
  /// constraints or the bound of a weighted oracle.
  bool trusts_declarations = false;
  std::vector<mention> mentions{};  ///< the vertices and edges that `error` names

  explicit operator bool() const { return error.empty(); }
  [[nodiscard]] bool optimal() const { return error.empty() && value == upper_bound; }
};

namespace detail {

template <hypergraph G>
void check_parts(const G& g, const certificate& proof) {
  const edge_id m = edge_count(g);
  if (proof.owner.size() != m)
    fail<refuted>("the certificate places ", proof.owner.size(), " of ", m, " edges");
  if (!proof.layer.empty() && proof.layer.size() != m) {
    fail<refuted>("the certificate gives layers to ", proof.layer.size(), " of ", m, " edges");
  }
  for (edge_id e = 0; e < m; ++e) {
    const vertex_id owner = proof.owner[e];
    if (owner != none && !any_vertex(g, e, [&](vertex_id v) { return v == owner; })) {
      fail<refuted>(the_edge(e), " is in the part of ", the_vertex(owner),
                    ", which is not one of its vertices");
    }
    if (!proof.layer.empty() && proof.layer[e] >= m) {
      fail<refuted>(the_edge(e), " is in layer ", proof.layer[e], ", but there are only ", m,
                    " edges");
    }
  }
}

inline void check_charges_and_groups(const certificate& proof, vertex_id n, weighting weights) {
  const std::array in_use{!proof.charge_order.empty(), !proof.group.empty(),
                          has_prices(proof) && !proof.prices_alone};
  if (std::ranges::count(in_use, true) > 1)
    fail<refuted>("the residual is bounded in more than one way");
  try {
    if (!proof.charge_order.empty()) positions(proof.charge_order, n);
  } catch (const invalid_input& fault) {
    throw refuted(message{fault.what(), {fault.mentions().begin(), fault.mentions().end()}});
  }
  if (proof.group.empty()) return;
  if (!weights.is_unit()) fail<refuted>("odd groups count edges, so they cannot bound weights");
  if (proof.group.size() != n)
    fail<refuted>("the certificate groups ", proof.group.size(), " of ", n, " vertices");
  for (vertex_id v = 0; v < n; ++v) {
    if (proof.group[v] != none && proof.group[v] >= n) {
      fail<refuted>(the_vertex(v), " is in group ", proof.group[v], ", but there are only ", n,
                    " vertices");
    }
  }
}

template <hypergraph G>
void check_priced_sets(const G& g, const certificate& proof) {
  if (proof.denominator < 1) fail<refuted>("the denominator is ", proof.denominator);
  std::vector<vertex_id> seen_at(proof.members.empty() ? 0 : edge_count(g), none);
  std::vector<const priced_set*> last_set(seen_at.size());
  edge_span members = proof.members;
  incidence incident(g);
  std::optional<vertex_id> previous;
  for (const priced_set& set : proof.priced_sets) {
    const vertex_id v = set.vertex;
    if (v >= vertex_count(g) || previous > v)
      fail<refuted>("a priced set of ", the_vertex(v), " is out of range or order");
    if (set.price < 0)
      fail<refuted>("a set of ", the_vertex(v), " has the negative price ", set.price);
    if (set.size == 0 || set.size > members.size())
      fail<refuted>("a priced set of ", the_vertex(v), " lacks its edges");
    if (std::exchange(previous, v) != v) {
      for (const edge_id e : incident(v)) seen_at[e] = v;
    }
    for (const edge_id e : members.first(set.size)) {
      if (e >= seen_at.size() || seen_at[e] != v || std::exchange(last_set[e], &set) == &set) {
        fail<refuted>("a priced set of ", the_vertex(v), " holds ", the_edge(e),
                      " twice, or it is not an edge of that vertex");
      }
    }
    members = members.subspan(set.size);
  }
  if (!members.empty()) fail<refuted>(members.size(), " members belong to no priced set");
}

template <hypergraph G, local_system S>
void check_edges(const G& g, const S& systems, edge_span chosen) {
  if (const auto fault = infeasibility(g, systems, chosen)) throw refuted(*fault);
  if (const auto e = std::ranges::is_sorted_until(chosen); e != chosen.end())
    fail<refuted>("the chosen edges do not ascend at ", the_edge(*e));
}

/// Throws refuted or std::overflow_error. Returns the tree's bound, if there is a tree.
template <hypergraph G>
std::optional<weight> check_proof(const G& g, const erased_rules& rules, weighting weights,
                                  const certificate& proof) {
  check_parts(g, proof);
  check_charges_and_groups(proof, vertex_count(g), weights);
  check_priced_sets(g, proof);
  check_vertex_prices(proof, vertex_count(g), edge_count(g));
  if (proof.inequalities.empty() && proof.terms.empty() && proof.premises.empty() &&
      proof.tree.steps.empty())
    return std::nullopt;
  integer_program residual = program_of(weights, edge_count(g));
  for (edge_id e = 0; e < edge_count(g) && !proof.prices_alone; ++e) {
    if (proof.owner[e] != none) residual.upper[e] = 0;
  }
  const inequality_list all(proof, residual, {});
  inequality_checker(g, rules, residual, all).run();
  if (!proof.tree.steps.empty() && !proof.prices_alone)
    return std::max<int128>(
               tree_checker(g, rules, residual, residual.objectives.front().gain, all, proof).run(),
               0)
        .narrowed();
  column_bounds bounds(residual);
  const derivations derived(all, {}, bounds);
  const auto is_negative = [](const inequality::term& term) { return term.coefficient < 0; };
  if (std::ranges::any_of(proof.terms, is_negative) ||
      std::ranges::any_of(proof.inequalities, [](const inequality& row) { return row.limit < 0; }))
    fail<refuted>("only a tree may price an inequality with a negative number");
  return std::nullopt;
}

/// `chosen` must be a solution. Throws refuted or std::overflow_error.
template <hypergraph G, local_system S>
weight checked_bound(const G& g, const S& systems, weighting weights, edge_span chosen,
                     const certificate& proof) {
  const std::optional<weight> of_tree = check_proof(g, erased_rules(systems), weights, proof);
  return bound_reader(g, systems, weights, chosen, proof).total(of_tree);
}

inline void check_figures(const result& claimed, weight value, weight bound) {
  if (value != claimed.value) fail<refuted>("the value is ", value, ", not ", claimed.value);
  if (bound > claimed.upper_bound)
    fail<refuted>("the certificate proves ", bound, ", not ", claimed.upper_bound);
  if (bound < value)
    fail<refuted>("the value ", value, " exceeds the bound ", bound, ": a declaration is false");
}

template <hypergraph G, local_system S>
report check(const G& g, const S& systems, weighting weights, const result& claimed) try {
  check_edges(g, systems, claimed.edges);
  for (const edge_id e : claimed.edges) {
    if (weights[e] < 0)
      fail<refuted>("the chosen ", the_edge(e), " has the negative weight ", weights[e]);
  }
  const weight value = weights.total_gain(claimed.edges);
  const weight bound = checked_bound(g, systems, weights, claimed.edges, claimed.certificate);
  check_figures(claimed, value, bound);
  return {.value = value, .upper_bound = bound, .trusts_declarations = !needs_no_trust<S>};
} catch (const refuted& fault) {
  return {.error = fault.what(), .mentions = {fault.mentions().begin(), fault.mentions().end()}};
} catch (const std::overflow_error& fault) {
  return {.error = fault.what()};
}

}  // namespace detail

/// Checks a result's feasibility, value and upper bound; not its `ratio`. A faulty result gives a
/// false report; a faulty graph or system throws. Linear time, apart from one question for each
/// vertex and for each two edges of a clique, and one oracle call for each part, priced set or
/// local inequality.
template <hypergraph G, local_system S>
[[nodiscard]] report verify(const G& g, const S& systems, const result& claimed) {
  detail::validate(g, systems);
  return detail::check(g, systems, {}, claimed);
}

/// The same, with weights.
template <hypergraph G, local_system S, weight_range W>
[[nodiscard]] report verify(const G& g, const S& systems, const W& weights, const result& claimed) {
  detail::validate(g, systems);
  return detail::check(g, systems, {weights, detail::edge_count(g)}, claimed);
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
