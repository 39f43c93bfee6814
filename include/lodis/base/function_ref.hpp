// A callback that is passed without a template or an allocation, as C++26's std::function_ref is.
#pragma once

#include <concepts>
#include <memory>

namespace lodis::detail {

template <class Signature>
class function_ref;

/// Refers to the callable, which must outlive it.
template <class Result, class... Arguments>
class function_ref<Result(Arguments...)> {
 public:
  template <std::invocable<Arguments...> Callable>
  function_ref(const Callable& callable)
      : callable_(std::addressof(callable)),
        call_([](const void* erased, Arguments... arguments) -> Result {
          return (*static_cast<const Callable*>(erased))(arguments...);
        }) {}

  Result operator()(Arguments... arguments) const { return call_(callable_, arguments...); }

 private:
  const void* callable_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace lodis::detail
