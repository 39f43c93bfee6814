// The paper's pseudocode, line by line and without regard to speed. For simple graphs whose single
// edges are all accepted. Where the paper may choose freely, these take the lowest edge.
#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include <lodis/graph/bipartition.hpp>
#include <lodis/graph/compact_graph.hpp>

#include "any_rules.hpp"

namespace support {

class transcription {
 public:
  using edge_set = std::set<edge_id>;
  struct output {
    edge_set chosen;
    std::vector<edge_set> parts;
  };

  transcription(lodis::compact_graph g, any_rules rules, std::vector<vertex_id> order)
      : g_(std::move(g)), rules_(std::move(rules)), order_(std::move(order)) {}

  /// With `greedily`, gives up unless each vertex of the order, in its turn, has a largest answer.
  [[nodiscard]] output fixed_order(bool greedily = false) const {
    output out{{}, std::vector<edge_set>(order_.size())};
    edge_set open = all();
    for (const vertex_id v : order_) {
      out.parts[v] = at(v, open);
      const edge_set answer = ask(v, out.parts[v]);
      const auto has_more = [&](vertex_id w) { return ask(w, at(w, open)).size() > answer.size(); };
      if (greedily && !out.parts[v].empty() && std::ranges::any_of(order_, has_more)) return {};
      open = without(open, out.parts[v]);
      for (const edge_id e : answer) open = without(open, at(other(e, v), open));
      out.chosen.insert(answer.begin(), answer.end());
    }
    return out;
  }

  [[nodiscard]] output ordered_approx(const edge_set& within) const {
    output out{{}, std::vector<edge_set>(order_.size())};
    std::set<vertex_id> waiting;
    edge_set residual;
    for (const vertex_id v : order_) out.parts[v] = without(at(v, within), above(v, v, within));
    for (const vertex_id v : order_) {
      out.parts[v] = without(out.parts[v], residual);
      const edge_set upward = above(v, v, within);
      if (!upward.empty() && out.parts[v].empty()) {
        waiting.insert(v);
        continue;
      }
      for (const edge_id e :
           upward.empty() ? ask(v, out.parts[v]) : look_upward(v, upward, out.parts, residual)) {
        out.chosen.insert(e);
        if (waiting.erase(other(e, v)) != 0) residual.merge(above(other(e, v), v, within));
      }
    }
    return out;
  }

  [[nodiscard]] edge_set decom_approx() const {
    std::vector<edge_set> forests(order_.size());
    for (const vertex_id v : order_) {
      std::size_t i = 0;
      for (const edge_id e : above(v, v, all())) forests[i++].insert(e);
    }
    edge_set best;
    for (const edge_set& forest : forests) {
      if (const edge_set chosen = ordered_approx(forest).chosen; chosen.size() > best.size())
        best = chosen;
    }
    return best;
  }

  [[nodiscard]] output bipartite_approx(const std::vector<lodis::side>& sides) const {
    output out{{}, std::vector<edge_set>(order_.size())};
    edge_set residual;
    for (const vertex_id v : order_) {
      if (sides[v] != lodis::side::first) continue;
      out.parts[v] = without(at(v, all()), residual);
      for (const edge_id e : ask(v, out.parts[v])) {
        out.chosen.insert(e);
        const vertex_id w = other(e, v);
        for (const edge_id later : above(w, v, all())) {
          const edge_set held = with(at(w, out.chosen), later);
          if (!rules_(w, edges(held.begin(), held.end()))) residual.insert(later);
        }
      }
    }
    return out;
  }

  [[nodiscard]] edge_set all() const {
    const edges ids = lodis::detail::identity(g_.edge_count());
    return {ids.begin(), ids.end()};
  }

 private:
  /// Lines 10 to 23.
  edge_set look_upward(vertex_id v, const edge_set& upward, std::vector<edge_set>& parts,
                       edge_set& residual) const {
    const edge_set alone = ask(v, parts[v]);
    for (const edge_id b : upward) {
      const edge_set answer = ask(v, with(parts[v], b));
      if (!answer.contains(b) || answer.size() <= alone.size()) continue;
      residual.merge(without(upward, {b}));
      return without(answer, {b});
    }
    const edge_id e = *upward.begin();
    parts[v].insert(e);
    parts[other(e, v)].erase(e);
    residual.merge(without(upward, {e}));
    const edge_set answer = ask(v, parts[v]);
    return answer.contains(e) ? alone : answer;
  }

  static edge_set with(edge_set set, edge_id e) {
    set.insert(e);
    return set;
  }
  static edge_set without(edge_set set, const edge_set& removed) {
    for (const edge_id e : removed) set.erase(e);
    return set;
  }
  [[nodiscard]] vertex_id other(edge_id e, vertex_id v) const {
    return g_.vertices(e)[0] + g_.vertices(e)[1] - v;
  }
  [[nodiscard]] edge_set at(vertex_id v, edge_set set) const {
    std::erase_if(set, [&](edge_id e) { return g_.vertices(e)[0] != v && g_.vertices(e)[1] != v; });
    return set;
  }
  /// The edges of v whose other end comes after `level`.
  [[nodiscard]] edge_set above(vertex_id v, vertex_id level, const edge_set& within) const {
    edge_set set = at(v, within);
    std::erase_if(set, [&](edge_id e) {
      return std::ranges::find(order_, other(e, v)) <= std::ranges::find(order_, level);
    });
    return set;
  }
  [[nodiscard]] edge_set ask(vertex_id v, const edge_set& offered) const {
    edges answer;
    rules_.choose(v, edges(offered.begin(), offered.end()), answer);
    return {answer.begin(), answer.end()};
  }

  lodis::compact_graph g_;
  any_rules rules_;
  std::vector<vertex_id> order_;
};

}  // namespace support
