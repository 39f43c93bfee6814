// The volume algorithm (Barahona and Anbil, 2000), which minimises a convex function from its
// values and subgradients. It steps from the best point so far, against a running average of
// subgradients.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <lodis/tuning.hpp>

namespace lodis::detail {

class volume_algorithm {
 public:
  /// Steps are in proportion to `scale`. A price stays at 0 or more.
  void add_multiplier(double start, double scale, bool is_price) {
    best_.push_back(start);
    trial_.push_back(start);
    multipliers_.push_back({.scale = scale, .floor = is_price ? 0 : -infinity});
  }

  [[nodiscard]] std::span<const double> best() const { return best_; }
  [[nodiscard]] double best_value() const { return best_value_; }
  [[nodiscard]] bool has_converged() const { return step_factor_ < tuning::shortest_volume_step; }

  /// For when the function has changed.
  void forget_value() {
    best_value_ = infinity;
    lengthen_steps();
  }
  void lengthen_steps() { step_factor_ = std::max(step_factor_, tuning::restarted_volume_step); }

  /// The next point to evaluate, by Polyak's step towards a value `gap` below the best.
  std::span<const double> trial(double gap) {
    double norm = 0;
    for (std::size_t i = 0; i < best_.size(); ++i)
      norm += metric(i) * multipliers_[i].direction * multipliers_[i].direction;
    hoped_gain_ = step_factor_ * gap;
    const double step = norm > 0 && best_value_ < infinity ? step_factor_ * gap / norm : 0;
    for (std::size_t i = 0; i < best_.size(); ++i) {
      const multiplier& at = multipliers_[i];
      trial_[i] = std::max(best_[i] - step * at.scale * at.direction, at.floor);
    }
    return trial_;
  }

  /// Takes what the trial point gave. Returns the share that it has in the running averages.
  double update(double value, std::span<const double> subgradient) {
    double old_old = 0;
    double old_new = 0;
    double new_new = 0;
    for (std::size_t i = 0; i < best_.size(); ++i) {
      const double old = multipliers_[i].direction;
      old_old += metric(i) * old * old;
      old_new += metric(i) * old * subgradient[i];
      new_new += metric(i) * subgradient[i] * subgradient[i];
    }
    // The share that makes the average shortest, within limits.
    const double spread = old_old - 2 * old_new + new_new;
    const double most = std::max(tuning::largest_volume_share, 1 / ++updates_);
    const double share =
        updates_ == 1
            ? 1
            : std::clamp(spread > 0 ? (old_old - old_new) / spread : most, most / 10, most);
    for (std::size_t i = 0; i < best_.size(); ++i)
      multipliers_[i].direction += share * (subgradient[i] - multipliers_[i].direction);

    // A point that is worse by much more than the step hoped to gain shows the step too long at
    // once.
    if (value < best_value_) {
      best_value_ = value;
      std::swap(best_, trial_);
      failures_ = 0;
      if (old_new >= 0) step_factor_ = std::min(step_factor_ * tuning::volume_step_growth, 2.0);
    } else if (value - best_value_ > tuning::volume_overshoot * hoped_gain_ ||
               ++failures_ == tuning::volume_patience) {
      failures_ = 0;
      step_factor_ *= 0.66;
    }
    return share;
  }

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  struct multiplier {
    double scale;
    double floor;
    double direction = 0;
  };

  /// A price at 0 that would fall does not count.
  [[nodiscard]] double metric(std::size_t i) const {
    const multiplier& at = multipliers_[i];
    return best_[i] <= at.floor && at.direction > 0 ? 0 : at.scale;
  }

  std::vector<multiplier> multipliers_;
  std::vector<double> best_;
  std::vector<double> trial_;
  double best_value_ = infinity;
  double step_factor_ = tuning::first_volume_step;
  double hoped_gain_ = 0;
  double updates_ = 0;
  std::uint32_t failures_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
