// The rule "within one of these sets".
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/base/per_thread.hpp>
#include <lodis/systems/oracle.hpp>

namespace lodis {

/// A vertex accepts the subsets of the sets listed for it, so with none only the empty set.
/// α = 1; k is the size of its largest set, or 1 if it has only one.
class listed_family {
  class overlaps;

 public:
  using proven = detail::library_rule<listed_family>;
  static constexpr bool is_thread_safe = true;

  struct member {
    vertex_id vertex;
    std::vector<edge_id> edges;
  };

  explicit listed_family(std::vector<member> members) : members_(std::move(members)) {
    for (member& listed : members_) std::ranges::sort(listed.edges);
    std::ranges::sort(members_, {}, [](const member& m) { return std::tie(m.vertex, m.edges); });
    for (std::uint32_t set = 0; set < members_.size(); ++set) {
      for (const edge_id e : members_[set].edges) places_.push_back({members_[set].vertex, e, set});
    }
    std::sort(places_.begin(), places_.end());
    places_.erase(std::unique(places_.begin(), places_.end()), places_.end());
  }

  bool operator()(vertex_id v, edge_span set) const {
    return set.empty() || std::ranges::any_of(places_of(v, set.front()), [&](const place& at) {
             return std::ranges::all_of(set, [&](edge_id e) { return holds(at.set, e); });
           });
  }

  void choose(vertex_id v, edge_span offered, std::vector<edge_id>& answer) const {
    heaviest(v, offered, {}, answer);
  }
  static constexpr int alpha(vertex_id /*v*/, edge_span /*edges*/) { return 1; }

  [[nodiscard]] std::size_t k(vertex_id v, edge_span edges) const {
    const auto first = std::ranges::lower_bound(members_, v, {}, &member::vertex);
    if (members_.end() - first < 2 || first[1].vertex != v) return 1;
    return static_cast<std::size_t>(std::max<weight>(best_set(v, edges, {}).second, 1));
  }

  weight heaviest(vertex_id v, edge_span offered, weight_span weights,
                  std::vector<edge_id>& answer) const {
    const auto [set, total] = best_set(v, offered, weights);
    for (const edge_id e : offered) {
      if (set != none && holds(set, e)) answer.push_back(e);
    }
    return total;
  }

  [[nodiscard]] overlaps state(vertex_id v) const { return {*this, v}; }

 private:
  friend detail::definition;

  template <std::invocable<std::uint32_t> Visit>
  void for_each_set(vertex_id v, edge_id e, Visit visit) const {
    for (const place& at : places_of(v, e)) visit(at.set);
  }

  /// A listed set holds this edge.
  struct place {
    vertex_id vertex;
    edge_id edge;
    std::uint32_t set;

    friend constexpr auto operator<=>(const place&, const place&) = default;
  };

  /// How many of the held edges each listed set has.
  class overlaps {
   public:
    overlaps(const listed_family& rule, vertex_id v) : rule_(&rule), v_(v) {}

    [[nodiscard]] bool fits(edge_id e) const {
      return std::ranges::any_of(rule_->places_of(v_, e),
                                 [&](const place& at) { return shared_.get(at.set) == held_; });
    }
    void add(edge_id e) { count(e, 1); }
    void remove(edge_id e) { count(e, -1); }

   private:
    void count(edge_id e, std::int64_t change) {
      held_ += change;
      for (const place& at : rule_->places_of(v_, e)) shared_[at.set] += change;
    }

    const listed_family* rule_;
    vertex_id v_;
    std::int64_t held_ = 0;
    detail::scratch_map shared_;
  };

  [[nodiscard]] std::span<const place> places_of(vertex_id v, edge_id e) const {
    detail::check_deadline();
    const auto first = std::lower_bound(places_.begin(), places_.end(), place{v, e, 0});
    return {first, std::find_if(first, places_.end(),
                                [&](const place& at) { return at.vertex != v || at.edge != e; })};
  }

  [[nodiscard]] bool holds(std::uint32_t set, edge_id e) const {
    detail::check_deadline();
    return std::ranges::binary_search(members_[set].edges, e);
  }

  /// The first listed set that holds the most weight of `edges`, or `none`, and that weight. No
  /// weights means 1 each.
  [[nodiscard]] std::pair<std::uint32_t, weight> best_set(vertex_id v, edge_span edges,
                                                          weight_span weights) const {
    auto& held = detail::per_thread<detail::scratch_map, struct family_members>();
    held.cleared();
    std::pair<std::uint32_t, weight> best{none, 0};
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (const place& at : places_of(v, edges[i])) {
        const weight total = held[at.set] += weights.empty() ? 1 : weights[i];
        if (total > best.second || (total == best.second && at.set < best.first))
          best = {at.set, total};
      }
    }
    return best;
  }

  std::vector<member> members_;
  std::vector<place> places_;
};

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
