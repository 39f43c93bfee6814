// Augmenting chains, found by asking the predicate alone.
//
// A chain adds an edge where there is room, drops one at its far end to make room there, adds one
// where that drop made room, and so on, until an added edge fits as it is. With matroids on a
// bipartite graph this is matroid intersection: a shortest chain is always sound, and when none is
// left, the edges that the search reached are Edmonds' proof. With other rules or odd cycles it is
// a heuristic. Either way each chain is tested before it is kept.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lodis/base/jagged.hpp>
#include <lodis/base/watch.hpp>
#include <lodis/certificate/certificate.hpp>
#include <lodis/graph/bipartition.hpp>
#include <lodis/systems/holdings.hpp>

namespace lodis::detail {

template <graph G, local_system S>
class exchange_chains {
 public:
  /// `start` must be a solution. Chains begin on the first side.
  exchange_chains(const G& g, const S& systems, edge_span start, std::span<const side> sides,
                  const watch& clock)
      : g_(g),
        clock_(clock),
        systems_(systems),
        sides_(sides),
        incident_(g),
        held_(g, systems),
        chosen_(edge_count(g)),
        steps_(2 * chosen_.size()),
        stale_(chosen_.size()),
        exhausted_(vertex_count(g)) {
    for (const edge_id e : start) toggle(e);
    for (edge_id e = 0; e < chosen_.size(); ++e) {
      if (chosen_[e] == 0 && !any_vertex(g, e, [&](vertex_id v) { return !held_.fits(v, e); }))
        toggle(e);
    }
  }

  [[nodiscard]] std::vector<edge_id> edges() const { return flagged(chosen_); }

  /// One breadth-first search from every edge that fits at one end. Returns the edges gained.
  std::size_t phase() {
    std::ranges::fill(steps_, step{});
    std::ranges::fill(stale_, 0);
    std::ranges::fill(exhausted_, std::array{false, false});
    queue_.clear();
    gained_ = 0;
    for (vertex_id v = 0; v < vertex_count(g_); ++v) {
      if (sides_[v] != side::first) continue;
      for (const edge_id e : incident_(v)) {
        if (chosen_[e] == 0 && held_.fits(v, e)) reach(leaving(v, e), none);
      }
    }
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      clock_.heed();
      const crossing at = queue_[next];
      if (is_stale(at) || exhausted_[head(at)][chosen_[at / 2]]) continue;
      if (chosen_[at / 2] == 0) {
        make_room(at);
      } else {
        use_room(at);
      }
    }
    return gained_;
  }

  /// After a whole phase that gained nothing: reached edges go to the second side, others to the
  /// first.
  [[nodiscard]] certificate proof() const {
    certificate found{.owner = std::vector<vertex_id>(chosen_.size())};
    for (edge_id e = 0; e < chosen_.size(); ++e) {
      const auto [u, v] = ends(g_, e);
      const bool reached = is_reached(2 * e) || is_reached(2 * e + 1);
      found.owner[e] = (sides_[u] == side::second) == reached ? u : v;
    }
    return found;
  }

 private:
  /// An edge with a direction: twice its id, plus the position of the end that it arrives at.
  using crossing = std::uint32_t;
  struct step {
    crossing before = none;
    edge_id origin = none;  // the first edge of the chain
  };

  [[nodiscard]] crossing leaving(vertex_id v, edge_id e) const {
    return 2 * e + (ends(g_, e)[0] == v ? 1 : 0);
  }
  [[nodiscard]] vertex_id head(crossing c) const { return ends(g_, c / 2)[c % 2]; }
  [[nodiscard]] bool is_reached(crossing c) const { return steps_[c].origin != none; }
  [[nodiscard]] bool is_stale(crossing c) const {
    return (stale_[c / 2] | stale_[steps_[c].origin]) != 0;
  }

  /// An added edge has arrived: which held edges could leave for it?
  void make_room(crossing at) {
    const vertex_id v = head(at);
    const std::span<edge_id> held = held_[v];

    const auto unreached =
        std::ranges::partition(held, [&](edge_id f) { return is_reached(leaving(v, f)); });
    const std::size_t reached_count = held.size() - unreached.size();
    exhausted_[v][0] = unreached.empty();
    if (unreached.empty()) return;
    trial_.assign(held.begin(), held.end());
    trial_.push_back(at / 2);
    std::swap(trial_[reached_count], trial_.back());
    if (!systems_(v, edge_span(trial_).first(reached_count + 1))) return;
    // The arrival now stands where an unreached edge stood. Leave each of those out in turn.
    const edge_span all_but_last = edge_span(trial_).first(held.size());
    for (std::size_t i = reached_count + 1; !is_stale(at); ++i) {
      if (systems_(v, all_but_last)) reach(leaving(v, trial_.back()), at);
      if (i == held.size()) break;
      std::swap(trial_[i], trial_.back());
    }
  }

  /// A dropped edge has arrived: which edges could take its place?
  void use_room(crossing at) {
    const vertex_id v = head(at);
    trial_.clear();
    for (const edge_id e : incident_(v)) {
      if (chosen_[e] != 0 || is_reached(leaving(v, e))) continue;
      if (trial_.empty()) {
        trial_.assign(held_[v].begin(), held_[v].end());
        std::swap(*std::ranges::find(trial_, at / 2), trial_.back());
      }
      trial_.back() = e;
      if (accepts_last(systems_, v, trial_)) reach(leaving(v, e), at);
      if (is_stale(at)) return;
    }
    exhausted_[v][1] = trial_.empty();
  }

  void reach(crossing c, crossing before) {
    const edge_id e = c / 2;
    steps_[c] = {before, before == none ? e : steps_[before].origin};
    chain_.clear();
    const bool meets =
        is_reached(c ^ 1U) && !is_stale(c ^ 1U) && steps_[c ^ 1U].origin != steps_[c].origin;
    const bool is_loop = head(c) == head(c ^ 1U);
    if (chosen_[e] == 0 && (is_loop || held_.fits(head(c), e))) {
      trace(c);
    } else if (meets) {
      trace(steps_[c ^ 1U].before);
      trace(c);
    }
    if (!chain_.empty() && try_chain()) return;
    if (!is_loop) queue_.push_back(c);
  }

  void trace(crossing c) {
    for (; c != none; c = steps_[c].before) chain_.push_back(c / 2);
  }

  bool try_chain() {
    weight gain = 0;
    for (const edge_id e : chain_) gain += toggle(e);
    const auto rejects = [&](vertex_id v) { return !systems_(v, edge_span(held_[v])); };
    if (gain <= 0 ||
        std::ranges::any_of(chain_, [&](edge_id e) { return any_vertex(g_, e, rejects); })) {
      for (const edge_id e : chain_) toggle(e);
      return false;
    }
    for (const edge_id e : chain_) stale_[e] = 1;
    ++gained_;
    return true;
  }

  int toggle(edge_id e) {
    chosen_[e] ^= 1U;
    for_each_vertex(g_, e,
                    [&](vertex_id v) { chosen_[e] != 0 ? held_.add(v, e) : held_.remove(v, e); });
    return chosen_[e] != 0 ? 1 : -1;
  }

  const G& g_;
  const watch& clock_;
  const S& systems_;
  std::span<const side> sides_;
  incidence<G> incident_;
  holdings<S> held_;
  std::vector<std::uint8_t> chosen_;
  std::vector<step> steps_;
  std::vector<std::uint8_t> stale_;  // edges that changed in this phase
  // For each vertex: has this phase reached all its held edges, and all its others?
  std::vector<std::array<bool, 2>> exhausted_;
  std::vector<crossing> queue_;
  std::vector<edge_id> chain_;
  std::vector<edge_id> trial_;
  std::size_t gained_ = 0;
};

}  // namespace lodis::detail
