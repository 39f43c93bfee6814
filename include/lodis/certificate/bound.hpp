// The upper bound that a well-formed certificate proves, in integers.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/certificate/layers.hpp>
#include <lodis/certificate/local_bound.hpp>
#include <lodis/certificate/result.hpp>
#include <lodis/certificate/vertex_prices.hpp>
#include <lodis/certificate/weights.hpp>
#include <lodis/graph/order.hpp>

namespace lodis::detail {

inline bool has_prices(const certificate& proof) {
  return !proof.priced_sets.empty() || !proof.inequalities.empty() ||
         !proof.vertex_prices.empty() || !proof.odd_sets.empty();
}

template <hypergraph G, local_system S>
class bound_reader {
 public:
  bound_reader(const G& g, const S& systems, weighting weights, edge_span chosen,
               const certificate& proof)
      : g_(g),
        systems_(systems),
        weights_(weights),
        chosen_(chosen),
        proof_(proof),
        bound_(systems) {}
  bound_reader(const G& g, const S& systems, weighting weights, const result& answer)
      : bound_reader(g, systems, weights, answer.edges, answer.certificate) {}

  /// `of_residual` is the tree's bound, if the certificate has one.
  weight total(std::optional<weight> of_residual = std::nullopt) {
    if (proof_.prices_alone) return weights_.rounded_down(priced());
    return weights_.rounded_down(checked_sum(proof_.layer.empty() ? parts() : layered_parts(),
                                             of_residual ? *of_residual : residual()));
  }

  weight residual() {
    if (!proof_.charge_order.empty()) return charged();
    return proof_.group.empty() ? priced() : grouped();
  }

 private:
  weight part_bound(vertex_id v, edge_span edges) {
    return checked_product(static_cast<weight>(bound_(v, edges)), weights_.heaviest_gain(edges));
  }

  /// `assign(sink)` gives edges to vertices by `sink(v, e)`, or to no one by `sink(none, e)`.
  /// Returns the sum of `bound_of(v, v's edges)`, and tells `each(v, part_bound)`. Capacities only
  /// count.
  template <class Assign, class Bound, class Each>
  weight sum_over_vertices(Assign assign, Bound bound_of, Each each) {
    const vertex_id n = vertex_count(g_);
    weight sum = 0;
    const auto add = [&](vertex_id v, weight amount) {
      sum = checked_sum(sum, amount);
      each(v, amount);
    };
    if constexpr (capacity_system<S>) {
      if (weights_.is_unit()) {
        std::vector<std::uint32_t> count(std::size_t{n} + 1);
        assign([&](vertex_id v, edge_id) { ++count[std::min(v, n)]; });
        for (vertex_id v = 0; v < n; ++v) {
          add(v, static_cast<weight>(std::min<std::size_t>(count[v], systems_.limit(v))));
        }
        return sum;
      }
    }
    const jagged assigned = by_vertex(assign);
    for (vertex_id v = 0; v < n; ++v) {
      if (!assigned[v].empty()) add(v, bound_of(v, assigned[v]));
    }
    return sum;
  }

  template <class Assign>
  [[nodiscard]] jagged by_vertex(Assign assign) const {
    return bucketed(vertex_count(g_), [&](auto sink) {
      assign([&](vertex_id v, edge_id e) {
        if (v != none) sink(v, e);
      });
    });
  }

  [[nodiscard]] auto assign_to_owners() const {
    return [owner = std::span(proof_.owner)](auto sink) {
      for (edge_id e = 0; e < owner.size(); ++e) sink(owner[e], e);
    };
  }
  auto plain_bound() {
    return [this](vertex_id v, edge_span edges) { return part_bound(v, edges); };
  }

  weight parts() {
    return sum_over_vertices(assign_to_owners(), plain_bound(), [](auto...) {});
  }

  weight layered_parts() {
    const jagged owned = by_vertex(assign_to_owners());
    layer_splitter splitter(proof_.layer);
    weight sum = 0;
    for (vertex_id v = 0; v < owned.size(); ++v) {
      splitter.split(owned[v],
                     [&](edge_span part) { sum = checked_sum(sum, part_bound(v, part)); });
    }
    return sum;
  }

  /// Σ_v bound_v(the residual edges charged to v). Where v's oracle is not exact but it is a
  /// k-system, its chosen edges may prove less: this is BipartiteApprox's k|I|.
  weight charged() {
    const std::vector<std::uint32_t> position = positions(proof_.charge_order, vertex_count(g_));
    const auto assign = [&](auto sink) {
      for (edge_id e = 0; e < edge_count(g_); ++e) {
        const vertex_id first = least_vertex(g_, e, [&](vertex_id v) { return position[v]; });
        sink(select(proof_.owner[e] == none, first, none), e);
      }
    };
    if constexpr (k_system<S> && !capacity_system<S>) {
      const jagged held = by_vertex([&](auto sink) {
        for (const edge_id e : chosen_) for_each_vertex(g_, e, [&](vertex_id v) { sink(v, e); });
      });
      std::vector<edge_id> others;
      const auto least_bound = [&](vertex_id v, edge_span edges) {
        const weight plain = part_bound(v, edges);
        if (!weights_.is_unit() || alpha_of(systems_, v, edges) == fraction(1)) return plain;
        filter(edges, others, [&](edge_id e) { return !std::ranges::binary_search(held[v], e); });
        return std::min(plain, static_cast<weight>(bound_.beside(v, others, held[v])));
      };
      return sum_over_vertices(assign, least_bound, [](auto...) {});
    } else {
      return sum_over_vertices(assign, plain_bound(), [](auto...) {});
    }
  }

  /// A residual edge falls to the lowest group that it meets. Each chosen one fills two places of
  /// that group: two of its vertices' places, or one and a spare place that the edge brings.
  weight grouped() {
    const auto group_of = [&](vertex_id v) { return proof_.group[v]; };
    std::vector<weight> places(vertex_count(g_));
    weight loose = 0;
    const auto assign = [&](auto sink) {
      loose = 0;
      std::ranges::fill(places, 0);
      for (edge_id e = 0; e < edge_count(g_); ++e) {
        if (proof_.owner[e] != none) continue;
        const std::uint32_t group = group_of(least_vertex(g_, e, group_of));
        if (group == none) {
          ++loose;
          continue;
        }
        std::uint32_t inside = 0;
        for_each_vertex(g_, e, [&](vertex_id v) {
          if (group_of(v) != group) return;
          ++inside;
          sink(v, e);
        });
        if (inside == 1) ++places[group];
      }
    };
    sum_over_vertices(assign, plain_bound(), [&](vertex_id v, weight amount) {
      if (amount != 0) places[group_of(v)] += amount;
    });
    for (const weight count : places) loose += count / 2;
    return loose;
  }

  /// Σ price × limit, where a priced set's limit is bound_v(set), plus the weight that the residual
  /// edges have left unpaid.
  weight priced() {
    if (!has_prices(proof_) && !proof_.prices_alone && weights_.is_unit())
      return std::ranges::count(proof_.owner, none);
    std::vector<weight> uncovered(edge_count(g_));
    for (edge_id e = 0; e < uncovered.size(); ++e) {
      if (proof_.prices_alone || proof_.owner[e] == none)
        uncovered[e] = checked_product(weights_.gain(e), proof_.denominator);
    }
    weight sum = 0;
    if (!proof_.vertex_prices.empty() || !proof_.odd_sets.empty()) {
      const std::vector<weight> places = places_for(uncovered);
      if (!proof_.vertex_prices.empty())
        sum = pay_by_vertices(g_, proof_.vertex_prices, places, uncovered);
      if (!proof_.odd_sets.empty())
        sum = checked_sum(sum, pay_by_odd_sets(g_, proof_, places, uncovered));
    }
    edge_span members = proof_.members;
    for (const priced_set& set : proof_.priced_sets) {
      const edge_span edges = members.first(set.size);
      members = members.subspan(set.size);
      sum = checked_sum(sum,
                        checked_product(set.price, static_cast<weight>(bound_(set.vertex, edges))));
      for (const edge_id e : edges) uncovered[e] -= std::min(uncovered[e], set.price);
    }
    std::span terms = proof_.terms;
    for (const inequality& row : proof_.inequalities) {
      sum = checked_sum(sum, checked_product(row.price, row.limit));
      for (const auto [e, coefficient] : terms.first(row.size))
        uncovered[e] -= std::min(uncovered[e], saturated_product(row.price, coefficient));
      terms = terms.subspan(row.size);
    }
    for (const weight amount : uncovered) sum = checked_sum(sum, amount);
    return sum / proof_.denominator;
  }

  /// For each vertex, the most that it accepts of the edges that have weight left.
  std::vector<weight> places_for(weight_span uncovered) {
    std::vector<weight> places(vertex_count(g_));
    incidence incident(g_);
    std::vector<edge_id> edges;
    for (vertex_id v = 0; v < places.size(); ++v) {
      check_deadline();
      filter(incident(v), edges, [&](edge_id e) { return uncovered[e] > 0; });
      if (!edges.empty()) places[v] = static_cast<weight>(bound_(v, edges));
    }
    return places;
  }

  const G& g_;
  const S& systems_;
  weighting weights_;
  edge_span chosen_;
  const certificate& proof_;
  local_bound<S> bound_;
};

/// Fills in the value and the bound of a result that has its edges and certificate.
template <hypergraph G, local_system S>
result evaluated(const G& g, const S& systems, weighting weights, result answer) {
  answer.value = weights.total_gain(answer.edges);
  answer.upper_bound = bound_reader(g, systems, weights, answer).total();
  return answer;
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
