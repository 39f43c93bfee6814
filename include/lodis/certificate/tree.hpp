// Checks a branch-and-bound proof, and finds the bound that it proves. One pass, with a stack of
// its own, in time about linear in the steps and the inequalities that they price.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

#include <lodis/certificate/inequality_list.hpp>
#include <lodis/certificate/weights.hpp>
#include <lodis/graph/access.hpp>
#include <lodis/systems/conjunction.hpp>

namespace lodis::detail {

template <hypergraph G>
class tree_checker {
 public:
  /// The inequalities must have been checked.
  tree_checker(const G& g, const erased_rules& rules, weighting weights, const certificate& proof)
      : g_(g),
        rules_(rules),
        proof_(proof),
        all_(proof),
        edges_(edge_count(g)),
        held_(vertex_count(g)),
        conflicts_(std::bit_ceil(std::min(proof.tree.edges.size() + 1, most_conflicts))) {
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (proof.owner[e] != none || weights.gain(e) == 0) continue;
      edges_[e] = {.gain = weights.gain(e), .state = status::open};
      now_.open_gain += edges_[e].gain;
    }
    static_cast<void>(checked_product(now_.open_gain, proof.denominator));
  }

  /// Throws refuted or std::overflow_error.
  weight run() && {
    edge_span edges = proof_.tree.edges;
    std::span prices = proof_.tree.prices;
    bool is_complete = false;
    for (const proof_tree::step& step : proof_.tree.steps) {
      if (is_complete) refute("comes after the last leaf");
      if (step.edge_count > edges.size() || step.price_count > prices.size())
        refute("lacks its edges or prices");
      is_complete =
          apply(step, take_first(edges, step.edge_count), take_first(prices, step.price_count)) &&
          !resume();
      ++position_;
    }
    if (!is_complete) fail<refuted>("the tree ends before each branch and region has its leaf");
    return best_;
  }

 private:
  using kind = proof_tree::kind;
  enum class status : std::uint8_t { left_out, open, taken };
  struct edge {
    weight gain = 0;
    weight paid = 0;  // by the present step's prices, scaled
    std::size_t region = 0;
    status state = status::left_out;
  };
  struct totals {
    weight open_gain = 0;
    weight secured = 0;  // by the edges taken and the regions split off, within this region
    std::size_t region = 0;
  };
  /// A branch or a split whose second proof is still to come.
  struct frame {
    kind what;
    edge_span edges;
    totals before;
    weight best;
    std::size_t trail;
  };

  static constexpr std::size_t most_conflicts = std::size_t{1} << 20U;

  template <message_part... Parts>
  [[noreturn]] void refute(const Parts&... parts) const {
    fail<refuted>("step ", position_, " ", parts...);
  }

  [[nodiscard]] bool is_open(edge_id e) const {
    return edges_[e].state == status::open && edges_[e].region == now_.region;
  }
  void require_open(edge_id e) const {
    if (e >= edges_.size() || !is_open(e)) refute("names ", the_edge(e), ", which is not open");
  }

  /// True for a leaf.
  bool apply(const proof_tree::step& step, edge_span edges, std::span<const multiple> prices) {
    if (std::ranges::any_of(prices, [](const multiple& price) { return price.times < 0; }))
      refute("has a negative price");
    switch (step.what) {
      case kind::prices:
      case kind::cover:
        reach((step.what == kind::prices ? priced(prices) : covered(edges, prices)) /
              proof_.denominator);
        return true;
      case kind::branch:
        if (edges.size() != 1) refute("branches on ", edges.size(), " edges");
        frames_.push_back({step.what, edges, now_, best_, trail_.size()});
        decide(edges.front(), status::taken);
        return false;
      case kind::split:
        enter_region(edges);
        return false;
      case kind::drop:
        for (const edge_id e : edges) drop(e);
        return false;
      case kind::fix:
        fix(edges, priced(prices), step.target);
        return false;
    }
    refute("is of no known kind");
  }

  void reach(weight bound) { best_ = std::max(best_, checked_sum(now_.secured, bound)); }

  void decide(edge_id e, status state) {
    require_open(e);
    edges_[e].state = state;
    now_.open_gain -= edges_[e].gain;
    trail_.push_back(e);
    if (state != status::taken) return;
    now_.secured = checked_sum(now_.secured, edges_[e].gain);
    for_each_vertex(g_, e, [&](vertex_id v) { held_[v].push_back(e); });
  }

  void enter_region(edge_span edges) {
    frames_.push_back({kind::split, edges, now_, std::exchange(best_, 0), trail_.size()});
    totals inside{.region = position_ + 1};
    for (const edge_id e : edges) {
      require_open(e);
      edges_[e].region = inside.region;
      inside.open_gain += edges_[e].gain;
    }
    now_ = inside;
  }

  /// After a leaf, goes on to the latest second proof. False if there is none.
  bool resume() {
    if (frames_.empty()) return false;
    const frame last = frames_.back();
    frames_.pop_back();
    for (; trail_.size() > last.trail; trail_.pop_back()) {
      if (std::exchange(edges_[trail_.back()].state, status::open) == status::taken)
        for_each_vertex(g_, trail_.back(), [&](vertex_id v) { held_[v].pop_back(); });
    }
    now_ = last.before;
    if (last.what == kind::split)
      now_.secured = checked_sum(now_.secured, std::exchange(best_, last.best));
    for (const edge_id e : last.edges) {
      edges_[e].region = now_.region;
      decide(e, status::left_out);
    }
    return true;
  }

  /// The scaled bound before any price is paid.
  weight begin_paying() {
    for (; !paid_.empty(); paid_.pop_back()) edges_[paid_.back()].paid = 0;
    return now_.open_gain * proof_.denominator;
  }

  [[nodiscard]] weight reduced_cost(edge_id e) const {
    return edges_[e].gain * proof_.denominator - edges_[e].paid;
  }

  /// Returns how much of the edge's weight that has paid off.
  weight pay(edge_id e, weight amount) {
    const weight uncovered = std::max<weight>(reduced_cost(e), 0);
    if (edges_[e].paid == 0) paid_.push_back(e);
    edges_[e].paid += std::min(amount, max_weight - edges_[e].paid);
    return std::min(uncovered, amount);
  }

  weight priced(std::span<const multiple> prices) {
    weight bound = begin_paying();
    for (const auto [of, price] : prices) {
      if (of >= all_.size()) refute("prices inequality ", of, ", which is out of range");
      weight room = all_[of].limit;
      for (const auto [e, coefficient] : all_[of].terms) {
        if (edges_[e].state == status::taken) room -= std::min(room, coefficient);
        if (is_open(e)) bound -= pay(e, saturated_product(price, coefficient));
      }
      bound = checked_sum(bound, checked_product(price, room));
    }
    return bound;
  }

  weight covered(edge_span edges, std::span<const multiple> cliques) {
    weight bound = begin_paying();
    for (const auto [size, price] : cliques) {
      if (size > edges.size()) refute("lacks the edges of a clique");
      const edge_span clique = take_first(edges, size);
      for (std::size_t i = 0; i < clique.size(); ++i) {
        require_open(clique[i]);
        for (const edge_id f : clique.first(i)) {
          if (!in_conflict(clique[i], f))
            refute("has no clique: ", the_edge(f), " and ", the_edge(clique[i]), " fit together");
        }
        bound -= pay(clique[i], price);
      }
      bound = checked_sum(bound, price);
    }
    return bound;
  }

  /// Deciding an edge against its reduced cost lowers the bound by that much.
  void fix(edge_span edges, weight bound, weight target) {
    if (target < 0) refute("has a negative target");
    reach(target);
    for (const edge_id e : edges) {
      require_open(e);
      if (std::max<weight>(bound - std::abs(reduced_cost(e)), 0) / proof_.denominator > target)
        refute("fixes ", the_edge(e), ", whose reduced cost is too small");
      decide(e, reduced_cost(e) > 0 ? status::taken : status::left_out);
    }
  }

  void drop(edge_id e) {
    decide(e, status::left_out);
    const bool is_rejected =
        any_vertex(
            g_, e,
            [&](vertex_id v) { return !held_[v].empty() && in_conflict(e, held_[v].back()); }) ||
        any_vertex(g_, e, [&](vertex_id v) {
          held_[v].push_back(e);
          const bool fits = rules_(v, held_[v]);
          held_[v].pop_back();
          return !fits;
        });
    if (!is_rejected) refute("drops ", the_edge(e), ", which fits");
  }

  /// Does a vertex reject the two together? The pairs that do are cached.
  bool in_conflict(edge_id e, edge_id f) {
    const std::uint64_t pair = std::uint64_t{std::max(e, f)} << 32U | std::min(e, f);
    std::uint64_t& cached =
        conflicts_[(pair * 0x9E3779B97F4A7C15U >> 32U) & (conflicts_.size() - 1)];
    const auto rejects_both = [&](vertex_id v) {
      return any_vertex(g_, f, [&](vertex_id w) { return w == v; }) && !rules_(v, std::array{e, f});
    };
    if (e == f || (cached != pair && !any_vertex(g_, e, rejects_both))) return false;
    cached = pair;
    return true;
  }

  const G& g_;
  const erased_rules& rules_;
  const certificate& proof_;
  inequality_list all_;
  std::vector<edge> edges_;
  std::vector<std::vector<edge_id>> held_;  // each vertex's taken edges
  std::vector<std::uint64_t> conflicts_;
  totals now_;
  weight best_ = 0;  // the highest bound of a leaf of this region so far
  std::vector<edge_id> trail_;
  std::vector<edge_id> paid_;
  std::vector<frame> frames_;
  std::size_t position_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
