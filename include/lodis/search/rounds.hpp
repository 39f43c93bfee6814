// How long a search goes on. It works in rounds of doubling length, each of a few tasks that do
// not depend on each other, so that threads change its speed and not its result.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <lodis/base/random.hpp>
#include <lodis/base/tasks.hpp>

namespace lodis::detail {

class rounds {
 public:
  /// Lengths are in passes over an input of `size`. Without a time limit, the round of `last`
  /// passes is the final one; with a limit, rounds grow no longer than `longest`.
  struct lengths {
    std::uint64_t first;
    std::uint64_t last;
    std::uint64_t longest;
  };

  rounds(const watch& clock, std::size_t size, lengths plan)
      : clock_(clock),
        plan_(plan),
        size_(size + least_size),
        passes_(plan.first),
        seeds_(clock.options().seed) {}

  [[nodiscard]] bool over() const {
    return clock_.expired() || (!clock_.has_limit() && passes_ > plan_.last);
  }
  void advance() { passes_ = std::min(2 * passes_, plan_.longest); }

  [[nodiscard]] std::uint64_t passes() const { return passes_; }
  [[nodiscard]] std::uint64_t work() const { return passes_ * size_; }
  [[nodiscard]] unsigned threads() const {
    return work() < worth_a_thread ? 1 : thread_count(clock_.options());
  }
  [[nodiscard]] std::size_t tasks() const {
    return clock_.has_limit() ? std::max(usual_tasks, threads()) : usual_tasks;
  }
  std::uint64_t next_seed() { return seeds_(); }

 private:
  static constexpr unsigned usual_tasks = 4;
  static constexpr std::size_t least_size = 250;
  static constexpr std::uint64_t worth_a_thread = 50'000;

  const watch& clock_;
  lengths plan_;
  std::uint64_t size_;
  std::uint64_t passes_;
  random_bits seeds_;
};

}  // namespace lodis::detail
