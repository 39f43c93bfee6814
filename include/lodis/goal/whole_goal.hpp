// A goal in whole numbers, to be maximised, with its mistakes refused.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include <lodis/base/arithmetic.hpp>
#include <lodis/goal/goal.hpp>
#include <lodis/model/rows.hpp>

namespace lodis::detail {

enum class edge_status : std::uint8_t { open, required, forbidden };

struct whole_weights {
  std::vector<weight> gain;
  bool minimize = false;
  double unit = 1;
  double rounding = 0;

  /// From a gain to a value, or back.
  [[nodiscard]] weight in_sense(weight amount) const { return minimize ? -amount : amount; }
};

class whole_goal {
 public:
  /// Floating-point weights are scaled to sum to at most 2^`bits`. Throws invalid_input, or
  /// std::overflow_error if the magnitudes of an objective's weights, or the lower limits, do not
  /// sum within 62 bits.
  whole_goal(const goal& aim, vertex_id n, edge_id m, int bits = 60)
      : aim_(aim), status_(m), bits_(bits) {
    if (!aim.least.empty() && aim.least.size() != n)
      fail(aim.least.size(), " lower limits were given for ", n, " vertices");
    std::size_t room = max_activity;
    for (vertex_id v = 0; v < aim.least.size(); room -= aim.least[v++]) {
      if (aim.least[v] >= room)
        fail<std::overflow_error>("the lower limits up to ", the_vertex(v), " sum to 2^62 or more");
    }
    for (const edge_id e : aim.forbidden) mark(e, edge_status::forbidden);
    for (const objective& own : aim.objectives) forbid_infinite(own.weights, own.minimize);
    forbid_infinite(aim.weights, aim.minimize);
    for (const edge_id e : aim.required) mark(e, edge_status::required);
    for (const objective& own : aim.objectives) add_objective(own.weights, own.minimize);
    add_objective(aim.weights, aim.minimize);
  }

  [[nodiscard]] const goal& aim() const { return aim_; }
  /// The goal's `objectives`, and last its `weights`.
  [[nodiscard]] const std::vector<whole_weights>& objectives() const { return objectives_; }
  [[nodiscard]] edge_status status(edge_id e) const { return status_[e]; }
  [[nodiscard]] weight least(vertex_id v) const {
    return aim_.least.empty() ? 0 : static_cast<weight>(aim_.least[v]);
  }

  [[nodiscard]] std::vector<edge_id> edges_that_are(edge_status wanted) const {
    std::vector<edge_id> edges;
    for (edge_id e = 0; e < status_.size(); ++e) {
      if (status_[e] == wanted) edges.push_back(e);
    }
    return edges;
  }

 private:
  void mark(edge_id e, edge_status status) {
    if (e >= status_.size())
      fail("the goal names ", the_edge(e), ", but there are ", status_.size(), " edges");
    if (status_[e] != edge_status::open && status_[e] != status)
      fail(the_edge(e), " is both required and forbidden");
    status_[e] = status;
  }

  void forbid_infinite(const edge_weights& weights, bool minimize) {
    const std::size_t given = weights.whole().size() + weights.real().size();
    if (given != 0 && given != status_.size())
      fail(given, " weights were given for ", status_.size(), " edges");
    for (edge_id e = 0; e < weights.real().size(); ++e) {
      const double w = weights.real()[e];
      if (std::isnan(w)) fail("the weight of ", the_edge(e), " is not a number");
      if (std::isinf(w) && (w > 0) != minimize)
        fail("the weight of ", the_edge(e), " is infinitely good");
      if (std::isinf(w)) mark(e, edge_status::forbidden);
    }
  }

  void add_objective(const edge_weights& weights, bool minimize) {
    whole_weights own =
        weights.real().empty() ? whole_weights{weights.whole()} : scaled(weights.real());
    own.minimize = minimize;
    own.gain.resize(status_.size(), 1);
    weight room = max_activity;
    for (edge_id e = 0; e < status_.size(); ++e) {
      weight& w = own.gain[e];
      if (status_[e] == edge_status::forbidden) w = 0;
      if (w >= room || w <= -room)
        fail<std::overflow_error>("the weights' magnitudes up to ", the_edge(e),
                                  " sum to 2^62 or more");
      room -= std::abs(w);
      w = own.in_sense(w);
    }
    objectives_.push_back(std::move(own));
  }

  /// By the coarsest power of two that is exact, or else the finest that fits.
  [[nodiscard]] whole_weights scaled(std::span<const double> weights) const {
    constexpr int digits = std::numeric_limits<double>::digits;
    double largest = 0;
    int finest = std::numeric_limits<int>::max();
    for (edge_id e = 0; e < weights.size(); ++e) {
      if (weights[e] == 0 || status_[e] == edge_status::forbidden) continue;
      int exponent = 0;
      const auto mantissa = static_cast<std::uint64_t>(
          std::ldexp(std::frexp(std::abs(weights[e]), &exponent), digits));
      finest = std::min(finest, exponent - digits + std::countr_zero(mantissa));
      largest = std::max(largest, std::abs(weights[e]));
    }
    const int bits = bits_ - static_cast<int>(std::bit_width(weights.size() - 1));
    const int exponent = largest == 0 ? 0 : std::max(finest, std::ilogb(largest) + 1 - bits);
    whole_weights own{.gain = std::vector<weight>(weights.size()),
                      .unit = std::ldexp(1.0, exponent)};
    for (edge_id e = 0; e < weights.size(); ++e) {
      if (status_[e] == edge_status::forbidden) continue;
      own.gain[e] = std::llround(std::ldexp(weights[e], -exponent));
      own.rounding += std::abs(weights[e] - static_cast<double>(own.gain[e]) * own.unit);
    }
    return own;
  }

  const goal& aim_;
  std::vector<edge_status> status_;
  int bits_;
  std::vector<whole_weights> objectives_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
