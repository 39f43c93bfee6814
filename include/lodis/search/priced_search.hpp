// The search for all cases without an exact method: prices give the bound and a start, and
// annealing runs improve the answer while pricing goes on beside them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <lodis/certificate/result.hpp>
#include <lodis/search/anneal.hpp>
#include <lodis/search/cuts.hpp>
#include <lodis/search/rounds.hpp>

namespace lodis::detail {

/// What another method found.
struct findings {
  std::vector<std::vector<edge_id>> solutions{};
  weight bound = max_weight;
};

class priced_search {
 public:
  /// Finds a first answer and bound, even if the watch has expired.
  priced_search(packing& model, const questions& ask, const watch& clock)
      : model_(model),
        ask_(ask),
        clock_(clock),
        cuts_(model, ask, clock),
        prices_(model),
        best_(model),
        gains_(model.gain.begin(), model.gain.end()) {
    if (!clock.options().start.empty()) offer(clock.options().start);
    for (int i = 0; i == 0 || (i < (model.has_opaque() ? 4 : 2) && !is_done()); ++i) {
      if (i > 0) cuts_.add_cuts(prices_, 4, clock_);
      prices_.improve(4, clock);
      offer(guide(model_, prices_).likeliest_first);
    }
  }

  [[nodiscard]] bool is_done() const {
    return best_.value() >= std::min(prices_.bound(), known_bound_) || clock_.expired();
  }
  [[nodiscard]] std::vector<edge_id> edges() const { return best_.edges(); }

  /// Takes those of the edges that fit, in turn, and keeps what is better than the incumbent.
  void offer(edge_span edges) {
    seating state(model_, ask_, gains_);
    random_bits unused(0);
    state.fill(edges, unused);
    best_.absorb(state.chosen());
    report();
  }

  /// `errand` runs once, on the caller's thread beside the second round, unless the search is done
  /// by then. It may read `edges()`.
  void run(const std::function<findings()>& errand) {
    rounds plan(clock_, model_.rows.items.size(), {.first = 4, .last = 32, .longest = 1024});
    for (int round = 1; !is_done() && !plan.over(); ++round, plan.advance()) {
      findings found;
      play(plan, [&] {
        if (round == 2) found = errand();
      });
      known_bound_ = std::min(known_bound_, found.bound);
      for (const std::vector<edge_id>& solution : found.solutions) offer(solution);
    }
  }

  /// A maximal set, unless the watch has expired. Leaves value and bound to the caller.
  result finish() {
    std::vector<edge_id> order = best_.edges();
    for (edge_id e = 0; e < model_.edge_count(); ++e) order.push_back(e);
    if (!clock_.has_expired()) offer(order);
    return {.edges = best_.edges(), .certificate = prices_.proof(), .method = "priced search"};
  }

 private:
  void report() const { clock_.report(best_.value(), std::min(prices_.bound(), known_bound_)); }

  void play(rounds& plan, const std::function<void()>& errand) {
    cuts_.add_cuts(prices_, plan.passes(), clock_);
    const guide advice(model_, prices_);
    const bool reprice = !prices_.has_converged();
    std::vector<incumbent> found(plan.tasks() - (reprice ? 1 : 0), best_);
    const std::uint64_t seed = plan.next_seed();
    const std::uint64_t work = 2 * plan.work() / 5;  // takes about as long as the pricing
    const unsigned threads = model_.has_opaque() && !ask_.thread_safe ? 1 : plan.threads();
    run_tasks(plan.tasks() + 1, threads, clock_, [&](std::size_t task) {
      if (clock_.expired()) return;
      if (task == 0) return errand();
      if (task > found.size()) return prices_.improve(plan.passes(), clock_);
      const style how = styles.at((runs_ + task - 1) % styles.size());
      annealing(model_, ask_, advice, how, random_bits(seed + task)())
          .run(found[task - 1], work, clock_);
    });
    runs_ += found.size();
    for (const incumbent& other : found) best_.absorb(other.chosen());
    report();
  }

  packing& model_;
  const questions& ask_;
  const watch& clock_;
  cut_finder cuts_;
  pricing prices_;
  incumbent best_;
  std::vector<float> gains_;
  weight known_bound_ = max_weight;
  std::size_t runs_ = 0;
};

/// The search's opening alone, for a model with no opaque rows.
inline result first_answer(packing model, const watch& clock) {
  const questions unneeded;
  return priced_search(model, unneeded, clock).finish();
}

}  // namespace lodis::detail
