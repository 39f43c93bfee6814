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
#include <vector>

#include <lodis/goal/goal.hpp>

namespace lodis::detail {

enum class edge_status : std::uint8_t { open, required, forbidden };

class objective {
 public:
  /// Throws invalid_input, or std::overflow_error if the weights' magnitudes sum to more than 2^61.
  objective(const goal& aim, vertex_id n, edge_id m) : aim_(aim), status_(m) {
    const std::size_t given = aim.weights.whole().size() + aim.weights.real().size();
    if (given != 0 && given != m) fail(given, " weights were given for ", m, " edges");
    if (!aim.least.empty() && aim.least.size() != n)
      fail(aim.least.size(), " lower limits were given for ", n, " vertices");
    for (const edge_id e : aim.forbidden) mark(e, edge_status::forbidden);
    gain_ = given == 0 ? std::vector<weight>(m, 1) : aim.weights.whole();
    if (!aim.weights.real().empty()) scale(aim.weights.real());
    for (const edge_id e : aim.required) mark(e, edge_status::required);
    weight room = max_total_weight;
    for (edge_id e = 0; e < m; ++e) {
      weight& w = gain_[e];
      if (status_[e] == edge_status::forbidden) w = 0;
      if (w > room || w < -room)
        fail<std::overflow_error>("the weights' magnitudes up to ", the_edge(e),
                                  " sum to more than 2^61");
      room -= std::abs(w);
      if (aim.minimize) w = -w;
    }
  }

  [[nodiscard]] const goal& aim() const { return aim_; }
  [[nodiscard]] weight_span gain() const { return gain_; }
  [[nodiscard]] edge_status status(edge_id e) const { return status_[e]; }
  [[nodiscard]] weight least(vertex_id v) const {
    return aim_.least.empty() ? 0 : static_cast<weight>(std::min(aim_.least[v], max_count));
  }
  /// From a gain to a value, or back.
  [[nodiscard]] weight in_sense(weight amount) const { return aim_.minimize ? -amount : amount; }
  [[nodiscard]] double unit() const { return unit_; }
  [[nodiscard]] double rounding() const { return rounding_; }

  [[nodiscard]] std::vector<edge_id> edges_that_are(edge_status wanted) const {
    std::vector<edge_id> edges;
    for (edge_id e = 0; e < status_.size(); ++e) {
      if (status_[e] == wanted) edges.push_back(e);
    }
    return edges;
  }

 private:
  /// The bits left free for the prices of the earlier priorities.
  static constexpr int price_bits = 16;

  void mark(edge_id e, edge_status status) {
    if (e >= status_.size())
      fail("the goal names ", the_edge(e), ", but there are ", status_.size(), " edges");
    if (status_[e] != edge_status::open && status_[e] != status)
      fail(the_edge(e), " is both required and forbidden");
    status_[e] = status;
  }

  /// By the coarsest power of two that is exact, or else the finest that fits.
  void scale(std::span<const double> weights) {
    constexpr int digits = std::numeric_limits<double>::digits;
    double largest = 0;
    int finest = std::numeric_limits<int>::max();
    for (edge_id e = 0; e < weights.size(); ++e) {
      const double w = weights[e];
      if (std::isnan(w)) fail("the weight of ", the_edge(e), " is not a number");
      if (std::isinf(w) && (w > 0) != aim_.minimize)
        fail("the weight of ", the_edge(e), " is infinitely good");
      if (std::isinf(w)) mark(e, edge_status::forbidden);
      if (w == 0 || status_[e] == edge_status::forbidden) continue;
      int exponent = 0;
      const auto mantissa =
          static_cast<std::uint64_t>(std::ldexp(std::frexp(std::abs(w), &exponent), digits));
      finest = std::min(finest, exponent - digits + std::countr_zero(mantissa));
      largest = std::max(largest, std::abs(w));
    }
    const bool has_prices = aim_.most_edges || !aim_.least.empty() || !aim_.required.empty();
    const int bits =
        60 - (has_prices ? price_bits : 0) - static_cast<int>(std::bit_width(weights.size() - 1));
    const int exponent = largest == 0 ? 0 : std::max(finest, std::ilogb(largest) + 1 - bits);
    unit_ = std::ldexp(1.0, exponent);
    gain_.assign(weights.size(), 0);
    for (edge_id e = 0; e < weights.size(); ++e) {
      if (status_[e] == edge_status::forbidden) continue;
      gain_[e] = std::llround(std::ldexp(weights[e], -exponent));
      rounding_ += std::abs(weights[e] - static_cast<double>(gain_[e]) * unit_);
    }
  }

  const goal& aim_;
  std::vector<weight> gain_;
  std::vector<edge_status> status_;
  double unit_ = 1;
  double rounding_ = 0;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
