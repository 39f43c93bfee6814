// Learns rows from vertices that only answer questions. Any set of a vertex's edges, with a true
// bound on how many of them it accepts, is a row; the useful ones are those that the LP breaks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lodis/base/tally.hpp>
#include <lodis/search/pricing.hpp>
#include <lodis/search/questions.hpp>

namespace lodis::detail {

class cut_finder {
 public:
  /// Lowers the limit of each opaque row to its vertex's bound.
  cut_finder(packing& model, const questions& ask, const watch& clock)
      : model_(model), ask_(ask), most_members_(4 * model.rows.items.size() + 1000) {
    for (std::uint32_t r = model.first_opaque; r < model.opaque_end && !clock.expired(); ++r) {
      const std::size_t bound = ask.bound(model.vertex[r], model.rows[r]);
      model.limit[r] =
          static_cast<std::uint32_t>(std::clamp<std::size_t>(bound, 1, model.limit[r]));
    }
  }

  /// Asks each vertex up to about `effort` questions for each of its edges.
  void add_cuts(const pricing& prices, std::size_t effort, const watch& clock) {
    const std::uint32_t before = model_.rows.size();
    for (std::uint32_t r = model_.first_opaque; r < model_.opaque_end; ++r) {
      if (model_.rows.items.size() > most_members_ || clock.expired()) break;
      edges_.assign(model_.rows[r].begin(), model_.rows[r].end());
      std::ranges::sort(edges_, {}, [&](edge_id e) { return std::pair(-prices.extent(e), e); });
      separate(model_.vertex[r], prices, effort, clock);
    }
    if (model_.rows.size() != before) model_.index();
  }

 private:
  static constexpr double least_violation = 0.05;

  /// Takes the edges greedily by extent. One that does not fit lies in a minimal rejected set, and
  /// so does each edge that could stand in for it.
  void separate(vertex_id v, const pricing& prices, std::size_t effort, const watch& clock) {
    covered_.cleared();
    held_.clear();
    for (const edge_id e : edges_) {
      if (prices.extent(e) < least_violation || effort == 0) return;
      if (covered_.get(e) != 0) continue;
      held_.push_back(e);
      if (ask_.accepts(v, held_)) continue;
      if (clock.expired()) return;
      --effort;
      const std::vector<edge_id> circuit = minimal_rejected(v);
      held_.pop_back();
      std::vector<edge_id> rivals = with_stand_ins(v, circuit);
      for (const edge_id f : rivals) covered_[f] = 1;
      if (!try_cut(v, std::move(rivals), prices)) try_cut(v, circuit, prices);
    }
  }

  /// A minimal rejected subset of `held_`, beginning with its last edge.
  [[nodiscard]] std::vector<edge_id> minimal_rejected(vertex_id v) const {
    std::vector<edge_id> edges(held_.size());
    std::ranges::rotate_copy(held_, held_.end() - 1, edges.begin());
    for (std::size_t needed = 1; needed < edges.size(); ++needed) {
      if (!ask_.accepts(v, edge_span(edges).first(needed))) {
        edges.resize(needed);
        break;
      }
      if (needed == largest_circuit) break;
      edges.resize(ask_.first_misfit(v, edges) + 1);
      if (needed < edges.size()) std::swap(edges[needed], edges.back());
    }
    return edges;
  }

  [[nodiscard]] std::vector<edge_id> with_stand_ins(vertex_id v,
                                                    std::vector<edge_id> circuit) const {
    std::vector<edge_id> found(circuit.begin() + 1, circuit.end());
    std::ranges::sort(found);
    const auto others = static_cast<std::ptrdiff_t>(found.size());
    for (const edge_id f : edges_) {
      circuit.front() = f;
      if (!std::binary_search(found.begin(), found.begin() + others, f) &&
          !ask_.accepts(v, circuit))
        found.push_back(f);
    }
    return found;
  }

  bool try_cut(vertex_id v, std::vector<edge_id> members, const pricing& prices) {
    std::ranges::sort(members);
    double taken = 0;
    std::uint64_t key = v;
    for (const edge_id e : members) {
      taken += prices.extent(e);
      key = (key + e + 1) * 0x9E3779B97F4A7C15U;
    }
    const std::size_t limit = ask_.bound(v, members);
    if (taken < static_cast<double>(limit) + least_violation) return false;
    if (members.size() < edges_.size() && known_[key]++ == 0) model_.add_row(v, limit, members);
    return true;
  }

  static constexpr std::size_t largest_circuit = 32;  // beyond that, the set is left as it is

  packing& model_;
  const questions& ask_;
  std::size_t most_members_;
  tally known_;
  tally covered_;
  std::vector<edge_id> edges_;
  std::vector<edge_id> held_;
};

}  // namespace lodis::detail
