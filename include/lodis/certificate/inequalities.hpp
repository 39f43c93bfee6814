// Checks that every solution keeps to each inequality of a certificate, for the reason it gives.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/certificate/certificate.hpp>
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
  tally coefficient_of;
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

inline bool follows_from_the_heaviest_set(const claim& claimed, const local_rule& rule,
                                          vertex_id v) {
  weight room = max_total_weight;
  for (const weight c : claimed.coefficients) {
    if ((room -= c) < 0) return false;
  }
  std::vector<edge_id> answer;
  return heaviest_in(rule, v, claimed.edges, claimed.coefficients, answer) <= claimed.limit;
}

template <hypergraph G>
class inequality_checker {
 public:
  inequality_checker(const G& g, const erased_rules& rules, weighting weights,
                     const certificate& proof)
      : g_(g), rules_(rules), weights_(weights), proof_(proof), incident_(g) {}

  /// Throws refuted.
  void run() && {
    if (proof_.inequalities.empty() && proof_.terms.empty()) return;
    find_terms();
    met_by_.assign(vertex_count(g_), none);
    listed_at_.assign(edge_count(g_), none);
    const jagged by_vertex = bucketed(vertex_count(g_) + std::size_t{1}, [&](auto emit) {
      for (std::uint32_t i = 0; i < proof_.inequalities.size(); ++i) {
        const inequality& stated = proof_.inequalities[i];
        emit(stated.why == inequality::reason::local ? stated.vertex : vertex_count(g_), i);
      }
    });
    for (vertex_id v = 0; v < vertex_count(g_); ++v) {
      if (by_vertex[v].empty()) continue;
      for (const edge_id e : incident_(v)) listed_at_[e] = v;
      for (const std::uint32_t i : by_vertex[v]) check_local(i, v);
    }
    for (const std::uint32_t i : by_vertex[vertex_count(g_)]) check_clique(i);
  }

 private:
  void find_terms() {
    std::size_t next = 0;
    for (const inequality& stated : proof_.inequalities) {
      const std::size_t i = first_term_.size();
      if (stated.price < 0)
        fail<refuted>("inequality ", i, " has the negative price ", stated.price);
      if (stated.limit < 0 || stated.limit == max_weight)
        fail<refuted>("inequality ", i, " has the limit ", stated.limit);
      if (stated.why == inequality::reason::local && stated.vertex >= vertex_count(g_))
        fail<refuted>("inequality ", i, " names vertex ", stated.vertex, ", which is out of range");
      if (stated.size > proof_.terms.size() - next)
        fail<refuted>("inequality ", i, " lacks its terms");
      first_term_.push_back(std::exchange(next, next + stated.size));
    }
    if (next != proof_.terms.size())
      fail<refuted>(proof_.terms.size() - next, " terms belong to no inequality");
  }

  void read_claim(std::uint32_t i) {
    claim_.edges.clear();
    claim_.coefficients.clear();
    claim_.coefficient_of.cleared();
    claim_.limit = proof_.inequalities[i].limit;
    for (const auto [e, c] :
         std::span(proof_.terms).subspan(first_term_[i], proof_.inequalities[i].size)) {
      if (e >= edge_count(g_) || claim_.coefficient_of.get(e) != 0)
        fail<refuted>("inequality ", i, " holds edge ", e, " twice, or there is no such edge");
      if (c <= 0) fail<refuted>("inequality ", i, " gives edge ", e, " the coefficient ", c);
      claim_.edges.push_back(e);
      claim_.coefficients.push_back(claim_.coefficient_of[e] = c);
    }
  }

  void check_local(std::uint32_t i, vertex_id v) {
    read_claim(i);
    for (const edge_id e : claim_.edges) {
      if (listed_at_[e] != v)
        fail<refuted>("inequality ", i, " holds edge ", e, ", which vertex ", v, " does not have");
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
    if (!some_rule(states_it) && !some_rule(bounds_it) &&
        (rules.factors().size() == 1 || !bounds_it(local_rule(rules_, v))))
      fail<refuted>("inequality ", i, " does not follow from the rule of vertex ", v);
  }

  /// What `solve` offers. A user's rule need not state the same constraint for fewer edges.
  std::vector<edge_id> residual_edges(vertex_id v) {
    std::vector<edge_id> edges;
    filter(incident_(v), edges,
           [&](edge_id e) { return proof_.owner[e] == none && weights_.gain(e) > 0; });
    return edges;
  }

  void check_clique(std::uint32_t i) {
    read_claim(i);
    if (std::ranges::any_of(claim_.coefficients, [&](weight c) { return c > claim_.limit; }))
      fail<refuted>("inequality ", i, " is a clique with a coefficient above its limit");
    for (edge_span rest = claim_.edges; !rest.empty(); rest = rest.subspan(1)) {
      const edge_id e = rest.front();
      for_each_vertex(g_, e, [&](vertex_id v) { met_by_[v] = e; });
      for (const edge_id f : rest.subspan(1)) {
        const std::array pair{e, f};
        if (!any_vertex(g_, f, [&](vertex_id v) { return met_by_[v] == e && !rules_(v, pair); }))
          fail<refuted>("inequality ", i, " is no clique: edge ", e, " and edge ", f,
                        " fit together");
      }
    }
  }

  const G& g_;
  const erased_rules& rules_;
  weighting weights_;
  const certificate& proof_;
  incidence<G> incident_;
  std::vector<std::size_t> first_term_;
  std::vector<vertex_id> listed_at_;  // of each edge: the last of its vertices that was checked
  std::vector<edge_id> met_by_;       // of each vertex: the last of its edges that was checked
  claim claim_;
};

}  // namespace lodis::detail
