// How long a search goes on. It works in rounds of doubling length, each of a few tasks that do
// not depend on each other, so that threads change its speed and not its result.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <lodis/base/random.hpp>
#include <lodis/base/tasks.hpp>

namespace lodis::detail {

class rounds {
 public:
  /// Lengths are in passes over an input of `size`. Without a time limit, the round of `last`
  /// passes is the final one; with a limit, rounds double up to `longest`, and with a
  /// `later_growth` then take that fraction of the passes so far.
  struct lengths {
    std::uint64_t first;
    std::uint64_t last;
    std::uint64_t longest;
    double later_growth = 0;
  };

  rounds(const run_clock& clock, std::size_t size, lengths plan)
      : clock_(clock),
        plan_(plan),
        size_(size + least_size),
        passes_(plan.first),
        length_(plan.first),
        seeds_(clock.options().seed) {}

  [[nodiscard]] bool over() const {
    return clock_.expired() || (!clock_.has_limit() && length_ > plan_.last);
  }
  /// Lets a run with no limit go on for one more round, if that is no longer than `most_work`.
  void extend(std::uint64_t most_work) {
    if (length_ == plan_.last && length_ < plan_.longest && 2 * work() <= most_work)
      plan_.last *= 2;
  }
  void advance() {
    spent_ += static_cast<double>(passes_);
    length_ = std::min(2 * length_, 2 * plan_.longest);
    passes_ = std::max(std::min(2 * passes_, plan_.longest),
                       static_cast<std::uint64_t>(plan_.later_growth * spent_));
  }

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

  const run_clock& clock_;
  lengths plan_;
  std::uint64_t size_;
  std::uint64_t passes_;
  std::uint64_t length_;  // what `passes_` would be if it went on doubling
  double spent_ = 0;
  random_bits seeds_;
};

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
