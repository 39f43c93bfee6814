// The standard's stop token, or a stand-in where the library has none, as libc++ before version 20.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>
#include <version>
#ifdef __cpp_lib_jthread
#include <stop_token>
#endif

namespace lodis {
namespace detail::stand_in {

struct stop_state {
  std::atomic<bool> requested = false;
  std::mutex mutex;  // held while the callbacks run, so that none is destroyed meanwhile
  std::vector<const std::function<void()>*> callbacks;
};

class stop_token {
 public:
  stop_token() = default;

  [[nodiscard]] bool stop_possible() const { return state_ != nullptr; }
  [[nodiscard]] bool stop_requested() const { return stop_possible() && state_->requested; }

 private:
  friend class stop_source;
  friend class stop_callback;
  explicit stop_token(std::shared_ptr<stop_state> state) : state_(std::move(state)) {}

  std::shared_ptr<stop_state> state_;
};

class stop_source {
 public:
  [[nodiscard]] stop_token get_token() const { return stop_token(state_); }
  [[nodiscard]] bool stop_requested() const { return state_->requested; }

  /// True for the first request.
  bool request_stop() {
    const std::lock_guard lock(state_->mutex);
    if (state_->requested.exchange(true)) return false;
    for (const std::function<void()>* callback : state_->callbacks) (*callback)();
    return true;
  }

 private:
  std::shared_ptr<stop_state> state_ = std::make_shared<stop_state>();
};

class stop_callback {
 public:
  stop_callback(const stop_token& token, std::function<void()> callback)
      : state_(token.state_), callback_(std::move(callback)) {
    if (!state_) return;
    const std::lock_guard lock(state_->mutex);
    state_->requested ? callback_() : state_->callbacks.push_back(&callback_);
  }
  ~stop_callback() {
    if (!state_) return;
    const std::lock_guard lock(state_->mutex);
    std::erase(state_->callbacks, &callback_);
  }
  stop_callback(const stop_callback&) = delete;
  stop_callback& operator=(const stop_callback&) = delete;

 private:
  std::shared_ptr<stop_state> state_;
  std::function<void()> callback_;
};

}  // namespace detail::stand_in

#ifdef __cpp_lib_jthread
using std::stop_source;
using std::stop_token;
namespace detail {
using stop_callback = std::stop_callback<std::function<void()>>;
}
#else
using detail::stand_in::stop_source;
using detail::stand_in::stop_token;
namespace detail {
using stand_in::stop_callback;
}
#endif

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
