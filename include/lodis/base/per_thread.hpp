// Working memory that each thread keeps from one call to the next.
#pragma once

#include <concepts>
#include <cstddef>

#if defined(__MINGW32__) && defined(__GLIBCXX__)
#include <cxxabi.h>
#endif

namespace lodis::detail {

/// This thread's own object. `Use` is any type that tells it from the others of its kind.
///
/// MinGW frees a thread's variables before it runs their destructors, so no other
/// `thread_local` may have one.
template <std::default_initializable T, class Use = T>
T& per_thread() {
#if defined(__MINGW32__) && defined(__GLIBCXX__)
  static constinit thread_local T* own = nullptr;
  if (own == nullptr) {
    own = new T();
    abi::__cxa_thread_atexit([](void* made) { delete static_cast<T*>(made); }, own, nullptr);
  }
  return *own;
#else
  thread_local T own;
  return own;
#endif
}

}  // namespace lodis::detail
