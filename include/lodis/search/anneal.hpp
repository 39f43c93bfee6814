// One run of simulated annealing, guided by the prices. A move adds an edge and evicts its
// blockers. Edges count for more the further the LP takes them, and those whose surplus is far
// below 0 are not tried.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include <lodis/search/incumbent.hpp>
#include <lodis/search/pricing.hpp>
#include <lodis/search/seating.hpp>

namespace lodis::detail {

/// A copy of what the prices say, which lets pricing go on while others anneal.
struct guide {
  std::vector<float> extent;
  std::vector<float> surplus;
  std::vector<edge_id> likeliest_first;
  float usual_gain = 1;  ///< of the edges that the LP leaves undecided

  guide(const packing& model, const pricing& prices)
      : extent(model.edge_count()), surplus(extent.size()) {
    constexpr double steps = 255;
    std::vector<std::uint16_t> place(extent.size());
    double gains = 0;
    double shares = 0;
    for (edge_id e = 0; e < extent.size(); ++e) {
      const auto gain = static_cast<double>(std::max<weight>(model.gain[e], 1));
      const double x = prices.extent(e);
      extent[e] = static_cast<float>(x);
      surplus[e] = static_cast<float>(prices.surplus(e));
      place[e] = static_cast<std::uint16_t>(steps *
                                            std::clamp(2 - x - prices.surplus(e) / gain, 0.0, 4.0));
      const double share = std::max(x * (1 - x) - 1e-3, 0.0);
      gains += share * gain;
      shares += share;
    }
    if (shares > 0) usual_gain = static_cast<float>(gains / shares);
    likeliest_first = bucketed(1024, [&](auto emit) {
                        for (edge_id e = 0; e < place.size(); ++e) emit(place[e], e);
                      }).items;
  }
};

/// Runs differ in style, and the incumbent keeps from each what it did best.
struct style {
  float bias;      ///< the bonus of an edge that the LP takes whole
  float reach;     ///< how far below 0 a surplus may be
  float locality;  ///< all three are in units of the usual gain (0), or of the edge's own (1)
  bool resumes;    ///< from the incumbent, and not from the prices
};

inline constexpr std::array<style, 5> styles{{
    {0.3F, 0.3F, 0.5F, false},
    {0.2F, 0.2F, 0, true},
    {0.3F, 0.4F, 1, false},
    {0.3F, 0.2F, 0, false},
    {0, 2, 1, true},
}};

class annealing {
 public:
  annealing(const packing& model, const questions& ask, const guide& prices, style how,
            std::uint64_t seed)
      : model_(model),
        ask_(ask),
        prices_(prices),
        resumes_(how.resumes),
        worth_(model.edge_count()),
        state_(model, ask, worth_),
        random_(seed) {
    for (edge_id e = 0; e < worth_.size(); ++e) {
      if (model.gain[e] == 0) continue;
      const auto gain = static_cast<float>(model.gain[e]);
      const float unit = gain == prices.usual_gain
                             ? gain
                             : prices.usual_gain * std::pow(gain / prices.usual_gain, how.locality);
      worth_[e] = gain + how.bias * unit * prices.extent[e];
      if (prices.surplus[e] > -how.reach * unit) core_.push_back({e, unit});
    }
  }

  /// Improves `best` at a cost of about `work`.
  void run(incumbent& best, std::uint64_t work, const watch& clock) {
    if (resumes_) state_.fill(best.edges(), random_);
    state_.fill(prices_.likeliest_first, random_);
    best.absorb(state_.chosen());
    const std::uint64_t stages = std::clamp<std::uint64_t>(
        work / (4 * (model_.rows.items.size() + worth_.size())), 1, most_stages);
    for (std::uint64_t stage = 0; stage < stages && !core_.empty() && !clock.expired(); ++stage) {
      const float cooled = (static_cast<float>(stage) + 0.5F) / static_cast<float>(stages);
      wander(hottest * std::pow(coldest / hottest, cooled), work / stages, clock);
      for (std::uint32_t r = model_.first_opaque;
           ask_.choose && r < model_.opaque_end && !clock.expired_at(r); ++r) {
        state_.regroup(r, random_);
      }
      best.absorb(state_.chosen());
    }
  }

 private:
  static constexpr float hottest = 0.2F;
  static constexpr float coldest = 0.08F;
  static constexpr std::uint64_t most_stages = 64;
  static constexpr std::size_t window = 1024;

  struct candidate {
    edge_id edge;
    float unit;
  };

  /// An exponential deviate. A float's bits are close to a multiple of its logarithm.
  static float exponential(std::uint32_t bits) {
    const auto scaled_log = std::bit_cast<std::uint32_t>(static_cast<float>(bits | 1U));
    constexpr auto of_highest = std::bit_cast<std::uint32_t>(0x1p32F);
    return static_cast<float>(of_highest - scaled_log) * (std::numbers::ln2_v<float> / 0x1p23F);
  }

  /// Tries edges at random, from a window that moves along the core so as to stay in the cache.
  void wander(float temperature, std::uint64_t work, const watch& clock) {
    for (std::uint64_t end = state_.work() + work; state_.work() < end && !clock.expired();) {
      const auto near = std::span(core_).subspan(next_, std::min(window, core_.size() - next_));
      next_ = (next_ + near.size()) % core_.size();
      for (std::size_t i = 0; i < std::max<std::size_t>(near.size(), 64); ++i) {
        const std::uint64_t bits = random_();
        const auto [e, unit] = near[(bits >> 32U) * near.size() >> 32U];
        if (state_.chosen()[e] != 0) continue;
        state_.insert(
            e, worth_[e] + temperature * unit * exponential(static_cast<std::uint32_t>(bits)),
            random_);
      }
      end -= std::min<std::uint64_t>(end, near.size() / 2 + 1);
    }
  }

  const packing& model_;
  const questions& ask_;
  const guide& prices_;
  bool resumes_;
  std::vector<float> worth_;
  seating state_;
  random_bits random_;
  std::vector<candidate> core_;
  std::size_t next_ = 0;
};

}  // namespace lodis::detail
