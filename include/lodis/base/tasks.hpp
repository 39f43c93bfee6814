// Runs independent tasks on a few threads.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include <lodis/base/run_clock.hpp>

namespace lodis::detail {

inline unsigned thread_count(const solve_options& options) {
  const unsigned cores = std::max(std::thread::hardware_concurrency(), 1U);
  return options.threads == 0 ? cores : std::min(options.threads, 4 * cores);
}

/// Calls `task(i)` for each i below `count`; the caller's thread takes task 0. The deadline cuts
/// tasks short. An exception does too, and reaches the caller once all threads have ended.
template <std::invocable<std::size_t> Task>
void run_tasks(std::size_t count, unsigned threads, const run_clock& clock, Task task) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 1;
  const auto work = [&](std::size_t first) {
    for (std::size_t i = first; i < count; i = next++) {
      try {
        clock.until_expired([&] { task(i); });
      } catch (...) {
        failures[i] = std::current_exception();
        next = count;
        clock.abort();
      }
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < std::min<std::size_t>(threads, count))
      helpers.emplace_back([&] { work(next++); });
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same
  }
  work(0);
  for (std::thread& helper : helpers) helper.join();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
