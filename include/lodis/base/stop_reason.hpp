// Why a run ended.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <cstdint>
#include <string_view>

namespace lodis {

enum class stop_reason : std::uint8_t { finished, time_limit, stop_requested, work_limit };

constexpr std::string_view to_string(stop_reason reason) {
  if (reason == stop_reason::finished) return "finished";
  if (reason == stop_reason::work_limit) return "work limit";
  return reason == stop_reason::time_limit ? "time limit" : "stop requested";
}

}  // namespace lodis

#include <lodis/base/pop_macros.hpp>
