// Runs independent tasks on a few threads. A task may have tasks of its own, which threads that are
// idle then help with.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include <lodis/base/deadline.hpp>
#include <lodis/base/function_ref.hpp>
#include <lodis/base/options.hpp>

namespace lodis::detail {

inline unsigned thread_count(const solve_options& options) {
  const unsigned cores = std::max(std::thread::hardware_concurrency(), 1U);
  return options.threads == 0 ? cores : std::min(options.threads, 4 * cores);
}

class thread_pool;

/// What a task inherits from the thread that has made it, beside the deadline.
struct task_context {
  struct counters {
    std::atomic<std::uint64_t> nodes = 0;
    std::atomic<std::uint64_t> lp_iterations = 0;
    std::atomic<std::uint64_t> cuts = 0;
  };

  thread_pool* pool = nullptr;
  counters* counted = nullptr;

  static task_context& current() {
    static constinit thread_local task_context own;
    return own;
  }
};

/// While one lives, this thread has that context.
class task_scope {
 public:
  explicit task_scope(task_context inner) : outer_(std::exchange(task_context::current(), inner)) {}
  ~task_scope() { task_context::current() = outer_; }
  task_scope(const task_scope&) = delete;
  task_scope& operator=(const task_scope&) = delete;

 private:
  task_context outer_;
};

/// For the statistics.
inline void count_in(std::atomic<std::uint64_t> task_context::counters::* counter,
                     std::uint64_t amount = 1) {
  if (task_context::counters* const counted = task_context::current().counted)
    (counted->*counter).fetch_add(amount, std::memory_order_relaxed);
}

class thread_pool {
 public:
  /// The caller's thread is one of them. The others start when they are first needed.
  explicit thread_pool(unsigned threads) : missing_helpers_(threads - 1) {}
  ~thread_pool() {
    {
      const std::lock_guard lock(mutex_);
      is_closing_ = true;
    }
    changed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
  }
  thread_pool(const thread_pool&) = delete;
  thread_pool& operator=(const thread_pool&) = delete;

  /// Calls `task(i)` for each i below `count`, and task 0 on this thread. Once all have ended, it
  /// throws the first exception of theirs.
  void run(std::size_t count, function_ref<void(std::size_t)> task) {
    job own{task, std::vector<std::exception_ptr>(count), count};
    std::unique_lock lock(mutex_);
    jobs_.push_back(&own);
    start_helpers(count - 1);
    changed_.notify_all();
    // An older job's task may be long, and would hold this one up.
    while (own.unfinished > 0) work_or_wait(std::ranges::find(jobs_, &own), lock);
    std::erase(jobs_, &own);
    lock.unlock();
    for (const std::exception_ptr& failure : own.failures) {
      if (failure) std::rethrow_exception(failure);
    }
  }

 private:
  struct job {
    function_ref<void(std::size_t)> task;
    std::vector<std::exception_ptr> failures;  // one for each task
    std::size_t unfinished;
    std::size_t next = 0;
    task_context context = task_context::current();
    const std::atomic<bool>* deadline = deadline_scope::current();
  };

  void start_helpers(std::size_t wanted) try {
    for (; missing_helpers_ > 0 && wanted > 0; --missing_helpers_, --wanted) {
      helpers_.emplace_back([this] {
        for (std::unique_lock lock(mutex_); !is_closing_;) work_or_wait(jobs_.begin(), lock);
      });
    }
  } catch (const std::exception&) {  // fewer threads do the same
    missing_helpers_ = 0;
  }

  /// Takes a task of the oldest job from `first` on that has any left.
  void work_or_wait(std::vector<job*>::iterator first, std::unique_lock<std::mutex>& lock) {
    const auto found = std::find_if(
        first, jobs_.end(), [](const job* own) { return own->next < own->failures.size(); });
    if (found == jobs_.end()) return changed_.wait(lock);
    job& own = **found;
    const std::size_t i = own.next++;
    lock.unlock();
    try {
      const task_scope context(own.context);
      const deadline_scope deadline(own.deadline);
      own.task(i);
    } catch (...) {
      own.failures[i] = std::current_exception();
    }
    lock.lock();
    if (--own.unfinished == 0) changed_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<job*> jobs_;  // the oldest first
  std::vector<std::thread> helpers_;
  unsigned missing_helpers_;
  bool is_closing_ = false;
};

/// On this thread's pool, or with none in turn.
inline void run_tasks(std::size_t count, function_ref<void(std::size_t)> task) {
  if (thread_pool* const pool = task_context::current().pool; pool != nullptr && count > 1)
    return pool->run(count, task);
  for (std::size_t i = 0; i < count; ++i) task(i);
}

}  // namespace lodis::detail

#include <lodis/base/pop_macros.hpp>
