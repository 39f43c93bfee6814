// Checks the inequalities that rest on the rules: every solution keeps to each, for the reason that
// it gives.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/certificate/cores.hpp>
#include <lodis/certificate/refuted.hpp>
#include <lodis/certificate/weights.hpp>
#include <lodis/graph/access.hpp>
#include <lodis/systems/conjunction.hpp>

namespace lodis::detail {

/// Σ coefficients[i] x(edges[i]) <= limit, on distinct edges and with positive coefficients.
struct claim {
  std::vector<edge_id> edges;
  std::vector<weight> coefficients;
  weight limit = 0;
  scratch_map coefficient_of;
};

/// Does a multiple of one of the rule's constraints on `offered` round down to the claim? It does
/// if c * limit < (claimed limit + 1) * a for each claimed coefficient c and its stated one a.
inline bool follows_from_a_constraint(const claim& claimed, const local_rule& rule, vertex_id v,
                                      edge_span offered) {
  bool follows = false;
  stated_constraints(rule, v, offered, [&](weight limit, edge_span members, weight_span stated) {
    if (follows || members.size() < claimed.edges.size()) return;
    std::size_t covered = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const weight c = claimed.coefficient_of.get(members[i]);
      const weight a = stated.empty() ? 1 : stated[i];
      if (c > 0 && wide_product(c, limit) < wide_product(claimed.limit + 1, a)) ++covered;
    }
    follows = covered == claimed.edges.size();
  });
  return follows;
}

/// Oracles may rely on it.
inline bool fits_a_search(const claim& claimed) {
  weight room = max_total_weight;
  return std::ranges::all_of(claimed.coefficients, [&](weight c) { return (room -= c) >= 0; });
}

inline bool follows_from_the_heaviest_set(const claim& claimed, const local_rule& rule,
                                          vertex_id v) {
  if (!fits_a_search(claimed)) return false;
  const weight_span all = claimed.coefficients;
  const bool lacks_one =
      !all.empty() && std::reduce(all.begin(), all.end()) - std::ranges::min(all) <= claimed.limit;
  if (lacks_one && !rule.accepts(claimed.edges)) return true;
  std::vector<edge_id> answer;
  return heaviest_in(rule, v, claimed.edges, claimed.coefficients, answer) <= claimed.limit;
}

template <hypergraph G>
class inequality_checker {
 public:
  /// `columns` gives the edges' upper bounds.
  inequality_checker(const G& g, const erased_rules& rules, const integer_program& columns,
                     const inequality_list& all)
      : g_(g), rules_(rules), columns_(columns), all_(all), incident_(g) {}

  /// Throws refuted.
  void run() && {
    if (all_.size() == 0) return;
    met_by_.assign(vertex_count(g_), none);
    listed_at_.assign(edge_count(g_), none);
    const jagged by_vertex = bucketed(vertex_count(g_) + std::size_t{1}, [&](auto sink) {
      for (std::uint32_t i = 0; i < all_.size(); ++i) {
        const inequality& stated = all_[i];
        if (stated.why > inequality::reason::tight)
          fail<refuted>("inequality ", i, " has no known reason");
        if (!comes_from_the_rules(stated)) continue;
        if (stated.why == inequality::reason::local && stated.vertex >= vertex_count(g_))
          fail<refuted>("inequality ", i, " names ", the_vertex(stated.vertex),
                        ", which is out of range");
        sink(stated.why == inequality::reason::local ? stated.vertex : vertex_count(g_), i);
      }
    });
    for (vertex_id v = 0; v < vertex_count(g_); ++v) {
      if (by_vertex[v].empty()) continue;
      for (const edge_id e : incident_(v)) listed_at_[e] = v;
      for (const std::uint32_t i : by_vertex[v]) check_local(i, v);
    }
    for (const std::uint32_t i : by_vertex[vertex_count(g_)]) check_other(i);
  }

 private:
  /// They come in order, so their premises have been checked.
  void check_other(std::uint32_t i) {
    read_claim(i);
    if (all_[i].why == inequality::reason::clique) return check_clique(i);
    if (!core_checker(g_, rules_, all_).follows(all_[i]))
      fail<refuted>("inequality ", i, " does not follow from its premises");
  }

  void read_claim(std::uint32_t i) {
    claim_.edges.clear();
    claim_.coefficients.clear();
    claim_.coefficient_of.cleared();
    claim_.limit = all_[i].limit;
    if (claim_.limit < 0 || claim_.limit == max_weight)
      fail<refuted>("inequality ", i, " has the limit ", claim_.limit);
    for (const auto [e, c] : all_[i].terms) {
      if (e >= edge_count(g_)) fail<refuted>("inequality ", i, " holds a column that is no edge");
      if (c <= 0) fail<refuted>("inequality ", i, " gives ", the_edge(e), " the coefficient ", c);
      claim_.edges.push_back(e);
      claim_.coefficients.push_back(claim_.coefficient_of[e] = c);
    }
  }

  void check_local(std::uint32_t i, vertex_id v) {
    read_claim(i);
    for (const edge_id e : claim_.edges) {
      if (listed_at_[e] != v)
        fail<refuted>("inequality ", i, " holds ", the_edge(e), ", which ", the_vertex(v),
                      " does not have");
    }
    const conjunction rules(rules_, v);
    const auto some_rule = [&](auto proves) {
      return std::ranges::any_of(rules.factors(), proves);
    };
    const auto states_it = [&](const local_rule& rule) {
      return follows_from_a_constraint(claim_, rule, v, claim_.edges) ||
             (!rule.members().is_built_in &&
              follows_from_a_constraint(claim_, rule, v, residual_edges(v)));
    };
    const auto bounds_it = [&](const local_rule& rule) {
      return follows_from_the_heaviest_set(claim_, rule, v);
    };
    const auto searches_it = [&](const local_rule& rule) {
      return fits_a_search(claim_) &&
             thorough_bound(rule, v, claim_.edges, claim_.coefficients) <= claim_.limit;
    };
    if (!some_rule(states_it) && !some_rule(bounds_it) &&
        (rules.factors().size() == 1 || !bounds_it(local_rule(rules_, v))) &&
        !some_rule(searches_it))
      fail<refuted>("inequality ", i, " does not follow from the rule of ", the_vertex(v));
  }

  /// What `solve` offers. A user's rule need not state the same constraint for fewer edges.
  std::vector<edge_id> residual_edges(vertex_id v) {
    std::vector<edge_id> edges;
    filter(incident_(v), edges, [&](edge_id e) { return columns_.upper[e] > 0; });
    return edges;
  }

  void check_clique(std::uint32_t i) {
    if (std::ranges::any_of(claim_.coefficients, [&](weight c) { return c > claim_.limit; }))
      fail<refuted>("inequality ", i, " is a clique with a coefficient above its limit");
    for (edge_span rest = claim_.edges; !rest.empty(); rest = rest.subspan(1)) {
      const edge_id e = rest.front();
      for_each_vertex(g_, e, [&](vertex_id v) { met_by_[v] = e; });
      for (const edge_id f : rest.subspan(1)) {
        const std::array pair{e, f};
        if (!any_vertex(g_, f, [&](vertex_id v) { return met_by_[v] == e && !rules_(v, pair); }))
          fail<refuted>("inequality ", i, " is no clique: ", the_edge(e), " and ", the_edge(f),
                        " fit together");
      }
    }
  }

  const G& g_;
  const erased_rules& rules_;
  const integer_program& columns_;
  const inequality_list& all_;
  incidence<G> incident_;
  std::vector<vertex_id> listed_at_;  // of each edge: the last of its vertices that was checked
  std::vector<edge_id> met_by_;       // of each vertex: the last of its edges that was checked
  claim claim_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
