// From the shares into which a method has split the gains, to a proof on the face.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <lodis/base/sort.hpp>
#include <lodis/model/rows.hpp>
#include <lodis/systems/conjunction.hpp>

namespace lodis::detail {

/// Some of a vertex's edges, each with a positive share of its gain.
class vertex_shares {
 public:
  explicit vertex_shares(vertex_id v) : v_(v) {}

  void add(edge_id e, weight share) {
    if (share <= 0) return;
    edges_.push_back(e);
    shares_.push_back(share);
  }

  /// For a matroid that is truncated to `count` edges: the price of a place, which is the share of
  /// the last edge to get one.
  [[nodiscard]] weight price_of_a_place(const erased_rules& rules, std::size_t count) const {
    if (count == 0) return shares_.empty() ? 0 : std::ranges::max(shares_);
    const ranked_edges ranked(edges_, shares_);
    std::vector<edge_id> taken;
    grow_greedily(with_any_state{local_rule(rules, v_)}, v_, ranked.edges, taken);
    return taken.size() < count ? 0 : ranked.weight_of(edge_span(taken).last(1));
  }

  /// What the edges below `end` have above the price.
  [[nodiscard]] vertex_shares above(weight price, edge_id end) const {
    vertex_shares rest(v_);
    for (std::size_t i = 0; i < edges_.size(); ++i)
      rest.add(edges_[i], edges_[i] < end ? shares_[i] - price : 0);
    return rest;
  }

  /// Adds inequalities that sum to this vertex's: no accepted set outweighs the heaviest. Just the
  /// heaviest sets leave no slack in the one that goes to `deciding`. In a matroid only the order
  /// of the shares decides that, so that one has their ranks, which are small whatever the gains
  /// are.
  void state(const erased_rules& rules, row_list& deciding, row_list& others) const {
    if (edges_.empty() || rules(v_, edges_)) return;
    if (rules.k(v_, edges_) != fraction(1)) return add_row(rules, deciding);
    std::vector<weight> levels = shares_;
    sort_by(levels, std::less());
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    vertex_shares ranks(v_);
    vertex_shares rest(v_);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      const weight rank = std::ranges::upper_bound(levels, shares_[i]) - levels.begin();
      ranks.add(edges_[i], rank);
      rest.add(edges_[i], shares_[i] - rank);
    }
    ranks.add_row(rules, deciding);
    rest.add_row(rules, others);
  }

 private:
  void add_row(const erased_rules& rules, row_list& rows) const {
    if (edges_.empty()) return;
    std::vector<edge_id> heaviest;
    rows.push_back({edges_,
                    shares_,
                    no_least,
                    heaviest_in(local_rule(rules, v_), v_, edges_, shares_, heaviest),
                    {.why = inequality::reason::local, .index = v_}});
  }

  vertex_id v_;
  std::vector<edge_id> edges_;
  std::vector<weight> shares_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
