// The clock, the stop token and the progress callback of one run.
#pragma once

#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <thread>

#include <lodis/base/error.hpp>
#include <lodis/base/options.hpp>

namespace lodis::detail {

class watch {
 public:
  explicit watch(const solve_options& options)
      : options_(options),
        limit_(options.time_limit ? options.time_limit->count()
                                  : std::numeric_limits<double>::infinity()) {
    if (limit_ < 0 || std::isnan(limit_)) fail("the time limit must be 0 or more");
  }

  [[nodiscard]] const solve_options& options() const { return options_; }
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(clock::now() - start_).count();
  }
  [[nodiscard]] bool has_limit() const { return options_.time_limit.has_value(); }
  [[nodiscard]] bool may_expire() const { return has_limit() || options_.stop.stop_possible(); }
  [[nodiscard]] double remaining() const { return limit_ - elapsed(); }

  /// Ends the search this much sooner, which leaves time to write the result.
  void reserve(double seconds) { limit_ -= seconds; }

  /// Must the run end? Once true, always true. Any thread may ask; on the caller's, this also
  /// repeats the last report from time to time.
  [[nodiscard]] bool expired() const {
    if (options_.on_progress && std::this_thread::get_id() == caller_ && last_ &&
        elapsed() > last_->elapsed.count() + seconds_between_reports) {
      report(last_->value, last_->upper_bound);
    }
    if (!has_expired() && (stop_requested() || (has_limit() && remaining() <= 0))) expire();
    return has_expired();
  }
  void expire() const { expired_.store(true, std::memory_order_relaxed); }
  /// For inner loops: looks only at every 256th step.
  [[nodiscard]] bool expired_at(std::uint64_t step) const { return step % 256 == 255 && expired(); }
  [[nodiscard]] bool has_expired() const { return expired_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool stop_requested() const { return options_.stop.stop_requested(); }

  void report(weight value, weight upper_bound) const {
    last_ = {std::chrono::duration<double>(elapsed()), value, upper_bound};
    if (options_.on_progress) options_.on_progress(*last_);
  }

 private:
  using clock = std::chrono::steady_clock;
  static constexpr double seconds_between_reports = 0.2;

  const solve_options& options_;
  clock::time_point start_ = clock::now();
  std::thread::id caller_ = std::this_thread::get_id();
  double limit_;
  mutable std::optional<progress> last_;
  mutable std::atomic<bool> expired_ = false;
};

}  // namespace lodis::detail
