// Cooperative cancellation. A run sets a flag when it must end, and every loop that may take long
// calls `check_deadline`, which then unwinds to the start of the step. The flag is found through
// the thread, so sorting, indexing and the built-in rules need no extra argument.
#pragma once

#include <atomic>
#include <utility>

namespace lodis::detail {

/// Thrown by `check_deadline`, and caught by the `run_clock` that set the deadline.
struct interrupted {};

/// While one lives, this thread obeys the flag. With null it obeys none, so that `interrupted`
/// never passes through a user's own rule.
class deadline_scope {
 public:
  explicit deadline_scope(const std::atomic<bool>* passed)
      : outer_(std::exchange(current(), passed)) {}
  ~deadline_scope() { current() = outer_; }
  deadline_scope(const deadline_scope&) = delete;
  deadline_scope& operator=(const deadline_scope&) = delete;

  static const std::atomic<bool>*& current() {
    static constinit thread_local const std::atomic<bool>* passed = nullptr;
    return passed;
  }

 private:
  const std::atomic<bool>* outer_;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void interrupt() { throw interrupted{}; }

/// Costs two loads, so inner loops may call it.
inline void check_deadline() {
  const std::atomic<bool>* const passed = deadline_scope::current();
  if (passed != nullptr && passed->load(std::memory_order_relaxed)) interrupt();
}

}  // namespace lodis::detail
