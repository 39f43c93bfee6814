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
#include <utility>
#include <vector>

#include <lodis/base/types.hpp>

namespace lodis::detail {

class volume_algorithm {
 public:
  /// Steps are in proportion to `scale`, and stay from `least` to `most`.
  void add_multiplier(double start, double scale, double least, double most) {
    best_.push_back(std::clamp(start, least, most));
    trial_.push_back(best_.back());
    multipliers_.push_back({scale, least, most});
  }

  [[nodiscard]] std::size_t size() const { return best_.size(); }
  [[nodiscard]] std::span<const double> best() const { return best_; }
  [[nodiscard]] double best_value() const { return best_value_; }
  [[nodiscard]] bool has_converged() const { return step_factor_ < shortest_step; }

  /// For when the function has changed.
  void forget_value() {
    best_value_ = infinity;
    updates_ = 0;
    step_factor_ = first_step;
  }

  /// The next point to evaluate, by Polyak's step towards a value `gap` below the best.
  std::span<const double> trial(double gap) {
    double norm = 0;
    for (std::size_t i = 0; i < size(); ++i)
      norm += metric(i) * multipliers_[i].direction * multipliers_[i].direction;
    hoped_gain_ = step_factor_ * gap;
    const double step = norm > 0 && best_value_ < infinity ? hoped_gain_ / norm : 0;
    for (std::size_t i = 0; i < size(); ++i) {
      const multiplier& at = multipliers_[i];
      trial_[i] = std::clamp(best_[i] - step * at.scale * at.direction, at.least, at.most);
    }
    return trial_;
  }

  /// Takes what the trial point gave. Returns the weight that it has in the running averages.
  double update(double value, std::span<const double> subgradient) {
    double old_old = 0;
    double old_new = 0;
    double new_new = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      const double old = multipliers_[i].direction;
      old_old += metric(i) * old * old;
      old_new += metric(i) * old * subgradient[i];
      new_new += metric(i) * subgradient[i] * subgradient[i];
    }
    // The weight that makes the average shortest, within limits.
    const double spread = old_old - 2 * old_new + new_new;
    const double most = std::max(largest_weight, 1 / ++updates_);
    const double newest =
        updates_ == 1
            ? 1
            : std::clamp(spread > 0 ? (old_old - old_new) / spread : most, most / 10, most);
    for (std::size_t i = 0; i < size(); ++i)
      multipliers_[i].direction += newest * (subgradient[i] - multipliers_[i].direction);
    if (value < best_value_) {
      best_value_ = value;
      std::swap(best_, trial_);
      failures_ = 0;
      if (old_new >= 0) step_factor_ = std::min(step_factor_ * step_growth, 2.0);
    } else if (value - best_value_ > overshoot * hoped_gain_ || ++failures_ == patience) {
      failures_ = 0;
      step_factor_ *= step_shrinkage;
    }
    return newest;
  }

 private:
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  /// Steps are these multiples of Polyak's. Shorter ones are more precise, and slower.
  static constexpr double first_step = 0.05;
  static constexpr double shortest_step = 1e-4;
  static constexpr double step_growth = 1.2;
  static constexpr double step_shrinkage = 0.66;
  /// The step shrinks after this many failures, or after one that is this many times worse than it
  /// hoped to be better.
  static constexpr std::uint32_t patience = 10;
  static constexpr double overshoot = 3;
  /// The most that one subgradient counts in the average. More reacts sooner, and zigzags more.
  static constexpr double largest_weight = 0.3;

  struct multiplier {
    double scale;
    double least;
    double most;
    double direction = 0;
  };

  /// A multiplier that is held at one of its limits does not count.
  [[nodiscard]] double metric(std::size_t i) const {
    const multiplier& at = multipliers_[i];
    return (at.direction > 0 ? best_[i] <= at.least : best_[i] >= at.most) ? 0 : at.scale;
  }

  std::vector<multiplier> multipliers_;
  std::vector<double> best_;
  std::vector<double> trial_;
  double best_value_ = infinity;
  double step_factor_ = first_step;
  double hoped_gain_ = 0;
  double updates_ = 0;
  std::uint32_t failures_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
