// Prices for the rows, by the proximal point method on the linear relaxation.
//
// With a price y_r on each row, edge e keeps the surplus s_e = w_e - Σ y_r, and
// Σ limit_r y_r + Σ max(0, s_e) bounds the optimum. Edge e is taken to the extent
// clamp(anchor_e + s_e * give_e, 0, 1). A sweep sets each price so that its row is just full, and
// then the anchors move to the new extents. Prices and extents both tend to the LP's optimum.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <lodis/base/watch.hpp>
#include <lodis/certificate/packing.hpp>

namespace lodis::detail {

class pricing {
 public:
  /// Rows may be added to the model between calls.
  explicit pricing(const packing& model)
      : model_(model),
        edges_(model.edge_count()),
        anchor_(edges_.size()),
        surplus_(edges_.size()),
        bound_(std::reduce(model.gain.begin(), model.gain.end())),
        estimate_(static_cast<double>(bound_)) {
    const auto spare_bits = std::countl_zero(static_cast<std::uint64_t>(bound_)) - 3;
    denominator_ = weight{1} << static_cast<unsigned>(std::clamp(spare_bits, 0, 24));
    for (edge_id e = 0; e < edges_.size(); ++e) {
      surplus_[e] = static_cast<double>(model.gain[e]);
      if (model.gain[e] > 0) edges_[e] = {1, 1 / surplus_[e]};
    }
  }

  [[nodiscard]] weight bound() const { return bound_; }
  [[nodiscard]] certificate proof() const { return model_.proof(proven_, denominator_); }
  [[nodiscard]] double extent(edge_id e) const { return anchor_[e]; }
  [[nodiscard]] double surplus(edge_id e) const { return surplus_[e]; }
  /// Can the bound fall no further,  unless rows are added?
  [[nodiscard]] bool has_converged() const {
    return prices_.size() == model_.rows.size() && static_cast<double>(bound_) <= relaxed_ + 0.01;
  }

  void improve(std::uint64_t sweeps, const watch& clock) {
    prices_.resize(model_.rows.size());
    const double before = estimate_;
    for (std::uint64_t i = 0; i < sweeps && (i == 0 || !clock.expired()); ++i) {
      for (std::uint32_t r = 0; r < prices_.size(); ++r) settle(r);
      ++sweeps_;
      if (sweeps_ < eager_sweeps || sweeps_ % 2 == 0) move_anchors();
    }
    if (estimate_ < before) prove();
    relaxed_ = feasible_value();
  }

 private:
  static constexpr int most_newton_steps = 100;
  static constexpr std::uint64_t eager_sweeps = 32;  // later, two sweeps a move converge faster

  struct edge {
    double level = 0;  // the extent before clamping
    double give = 0;
  };
  struct fill {
    double excess = 0;
    double slope = 0;
  };

  // Both are written so that no compiler makes a branch of them.
  static double clamped(double level) { return (std::abs(level) - std::abs(level - 1) + 1) / 2; }
  static double slope_at(double level) {
    return 0.5 + std::copysign(0.5, 0.5 - std::abs(level - 0.5));
  }

  /// Of row r, if its price rose by `rise`.
  [[nodiscard]] fill fill_after(std::uint32_t r, double rise) const {
    fill found{.excess = -static_cast<double>(model_.limit[r])};
    for (const edge_id e : model_.rows[r]) {
      const double level = edges_[e].level - rise * edges_[e].give;
      found.excess += clamped(level);
      found.slope += slope_at(level) * edges_[e].give;
    }
    return found;
  }

  /// The rise in price that about fills row r: Newton's method, kept within a bracket.
  [[nodiscard]] double rise_to_fill(std::uint32_t r, fill now) const {
    const double tolerance = 0.3 * std::abs(now.excess);
    const double direction = std::copysign(1.0, now.excess);
    const double farthest = direction > 0 ? estimate_ : prices_[r];
    double short_of = 0;
    double beyond = std::numeric_limits<double>::infinity();
    double step = 0;
    for (int i = 0; i < most_newton_steps; ++i) {
      const double on_the_flat = step + 0.5 / edges_[model_.rows[r].front()].give;
      step += now.slope > 0 ? direction * now.excess / now.slope : on_the_flat;
      if (step <= short_of || step >= beyond) step = (short_of + beyond) / 2;
      step = std::min(step, farthest);
      now = fill_after(r, direction * step);
      const bool falls_short = direction * now.excess > 0;
      if (std::abs(now.excess) <= tolerance || (falls_short && step == farthest))
        return direction * step;
      (falls_short ? short_of : beyond) = step;
    }
    return direction * short_of;
  }

  void settle(std::uint32_t r) {
    const fill now = fill_after(r, 0);
    if (std::abs(now.excess) < 1e-6 || (now.excess < 0 && prices_[r] == 0)) return;
    const double rise = rise_to_fill(r, now);
    prices_[r] += rise;
    for (const edge_id e : model_.rows[r]) edges_[e].level -= rise * edges_[e].give;
  }

  void move_anchors() {
    double total = 0;
    const double growth = give_ < 8 ? 1.05 : 1;
    give_ *= growth;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      if (edges_[e].give == 0) continue;
      const double pull = edges_[e].level - anchor_[e];
      surplus_[e] = pull / edges_[e].give;
      total += std::max(surplus_[e], 0.0);
      anchor_[e] = clamped(edges_[e].level);
      edges_[e] = {anchor_[e] + pull * growth, edges_[e].give * growth};
    }
    for (std::uint32_t r = 0; r < prices_.size(); ++r) total += prices_[r] * model_.limit[r];
    if (total >= estimate_) return;
    estimate_ = total;
    best_ = prices_;
  }

  /// Rounds the best prices, and sums their bound in integers.
  void prove() {
    std::vector<weight> whole(best_.size());
    weight total = 0;
    for (std::uint32_t r = 0; r < best_.size(); ++r) {
      whole[r] = std::llround(best_[r] * static_cast<double>(denominator_));
      total = checked_sum(total, checked_product(whole[r], model_.limit[r]));
    }
    for (edge_id e = 0; e < edges_.size(); ++e) {
      weight unpaid = model_.gain[e] * denominator_;
      for (const std::uint32_t r : model_.rows_of[e]) unpaid -= whole[r];
      total = checked_sum(total, std::max<weight>(unpaid, 0));
    }
    if (total / denominator_ >= bound_) return;
    bound_ = total / denominator_;
    proven_ = std::move(whole);
  }

  /// The weight of the extents, scaled down until they keep to every row.
  [[nodiscard]] double feasible_value() const {
    std::vector<double> load(prices_.size());
    for (std::uint32_t r = 0; r < load.size(); ++r) {
      for (const edge_id e : model_.rows[r]) load[r] += anchor_[e];
      load[r] /= model_.limit[r];
    }
    double total = 0;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      double fullest = 1;
      for (const std::uint32_t r : model_.rows_of[e]) fullest = std::max(fullest, load[r]);
      total += static_cast<double>(model_.gain[e]) * anchor_[e] / fullest;
    }
    return total;
  }

  const packing& model_;
  std::vector<edge> edges_;
  std::vector<double> anchor_;
  std::vector<double> surplus_;
  std::vector<double> prices_;
  std::uint64_t sweeps_ = 0;
  double give_ = 1;

  weight bound_;
  double estimate_;  // the bound of `best_`, before rounding
  double relaxed_ = 0;
  std::vector<double> best_;
  std::vector<weight> proven_;
  weight denominator_ = 1;
};

}  // namespace lodis::detail
